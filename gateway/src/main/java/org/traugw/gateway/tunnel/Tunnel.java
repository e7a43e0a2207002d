package org.traugw.gateway.tunnel;

import java.util.concurrent.TimeUnit;
import org.traugw.gateway.net.Loop;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Some timeslots of a line, both ways, in datagrams of one encapsulation. It lives on its line's loop. */
public final class Tunnel {
    /** Takes a datagram for the peer. */
    @FunctionalInterface
    public interface Sender {
        void send(byte[] data, int length);
    }

    public enum State {
        /** Nothing has come from the peer yet. */
        WAITING,
        UP,
        SILENT
    }

    /** A tick that comes this late shows that the process stood still, and not the peer. */
    private static final long STALL = TimeUnit.MILLISECONDS.toNanos(50);

    private final Encapsulation encapsulation;
    private final TunnelOptions options;
    private final Loop loop;
    private final Tally tally;
    private final Sender sender;
    private final Resequencer resequencer;
    private final TransmitClock clock = new TransmitClock(this::transmit);

    private int peerFrames = E1.PERIOD;
    private int owed;
    private long now;
    private long lastTick;
    private boolean echoesClock = true;

    public Tunnel(Encapsulation encapsulation, TunnelOptions options, Loop loop, Tally tally, Sender sender) {
        this.encapsulation = encapsulation;
        this.options = options;
        this.loop = loop;
        this.tally = tally;
        this.sender = sender;
        resequencer = new Resequencer(options.reorderFrames(), new Ports(), tally);
        lastTick = loop.now();
    }

    /** Makes this the BTS's end, which sends only when its owner calls {@link #transmit}. */
    public void ownClock() {
        echoesClock = false;
    }

    /** Takes a datagram from the peer. */
    public void receive(byte[] data, int length, long arrival) {
        int frames = encapsulation.locate(data, length);
        if (frames == Encapsulation.MALFORMED) {
            tally.count(Event.TUNNEL_MALFORMED);
            return;
        }
        tally.count(Event.TUNNEL_UPLINK);
        now = arrival;
        resequencer.accept(data, length, encapsulation.position(), frames, clock.isSilent(), arrival);
    }

    /** Lets time pass. Call it every 10 ms. */
    public void tick(long time) {
        now = time;
        long stall = time - lastTick;
        lastTick = time;
        if (stall > STALL) {
            resequencer.excuse(stall);
            clock.excuse(stall);
            return;
        }
        boolean wasSilent = clock.isSilent();
        clock.tick(time, options.reorderFrames() + 2 * peerFrames + E1.PERIOD);
        if (clock.isSilent() && !wasSilent) {
            tally.count(Event.TUNNEL_SILENT);
        }
        resequencer.tick(time);
    }

    /** Sends frames, in as many whole packets as they fill. */
    public void transmit(int frames) {
        Integer configured = options.packetFrames();
        int size = Math.min(configured == null ? peerFrames : configured, encapsulation.maxFrames());
        for (owed += frames; owed >= size; owed -= size) {
            sender.send(loop.scratch(), encapsulation.pack(size, loop.scratch()));
            tally.count(Event.TUNNEL_DOWNLINK);
        }
    }

    public State state() {
        return !clock.isRunning() ? State.WAITING : clock.isSilent() ? State.SILENT : State.UP;
    }

    private final class Ports implements Resequencer.Output {
        @Override
        public void deliver(byte[] data, int length, int frames) {
            peerFrames = frames;
            encapsulation.unpack(data, length, frames);
            if (echoesClock) {
                clock.heard(frames, now);
            }
        }

        @Override
        public void lose(int frames) {
            encapsulation.lose(frames);
            if (echoesClock) {
                clock.advance(frames);
            }
        }
    }
}
