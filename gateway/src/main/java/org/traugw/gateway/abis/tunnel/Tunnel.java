package org.traugw.gateway.abis.tunnel;

import java.nio.ByteBuffer;
import java.util.SortedMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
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

    /** Who is at the other end, which decides what clocks the sending. */
    public enum Peer {
        /** It is sent one frame for each of its own. */
        BTS,
        /** It is sent frames as the tunnel that it {@linkplain Tunnel#lead follows} is. */
        BSC,
        /** We are a simulated BTS, and send when {@link Tunnel#transmit} is called. */
        GATEWAY
    }

    public enum State {
        /** Nothing has come from the peer yet, or its session has ended. */
        WAITING,
        UP,
        SILENT
    }

    /** A tick that comes this late shows that the process stood still, and not the peer. */
    private static final long STALL = TimeUnit.MILLISECONDS.toNanos(50);

    private final Peer peer;
    private final Encapsulation encapsulation;
    private TunnelOptions options;
    private final Loop loop;
    private final Tally tally;
    private final Resequencer resequencer;
    private final TransmitClock clock;
    private final TunnelRateLimit rateLimit;

    private @Nullable Sender sender;
    private @Nullable Tunnel follower;
    private @Nullable Interruption interruption;
    private volatile State state = State.WAITING;
    private volatile long since;
    private int peerFrames;
    private int owed;
    private long now;
    private long lastTick;
    private long lastHeard;

    public Tunnel(Peer peer, Encapsulation encapsulation, TunnelOptions options, Loop loop, Tally tally) {
        this.peer = peer;
        this.encapsulation = encapsulation;
        this.options = options;
        this.loop = loop;
        this.tally = tally;
        resequencer = new Resequencer(options.reorderFrames(), new Ports(), tally);
        clock = new TransmitClock(peer == Peer.BTS && encapsulation.isSynchronous(), this::transmit);
        encapsulation.setPacketFrames(options.packetFrames());
        peerFrames = encapsulation.usualFrames();
        lastTick = loop.now();
        since = lastTick;
        rateLimit = new TunnelRateLimit(lastTick);
    }

    /** Changes what it carries and how, without a break in either direction. */
    public void configure(SortedMap<Integer, TimeslotPort> ports, @Nullable Integer payloadType, TunnelOptions next) {
        encapsulation.setPorts(ports);
        encapsulation.setPayloadType(payloadType);
        encapsulation.setPacketFrames(next.packetFrames());
        options = next;
        resequencer.setWait(next.reorderFrames());
    }

    /** Gives the tunnel a peer, to which it starts sending when it has a clock. */
    public void attach(Sender to) {
        sender = to;
    }

    /** Starts a session: numbering begins anew, and sending at once. */
    public void startSession(Sender to) {
        attach(to);
        interruption = null;
        encapsulation.reset();
        resequencer.reset();
        owed = 0;
        if (peer != Peer.GATEWAY) {
            clock.start(loop.now());
        }
        if (follower != null) {
            follower.clock.expectBeginning();
        }
    }

    /** Writes what the process that takes over needs. It must have heard its peer. */
    public void save(ByteBuffer out) {
        encapsulation.save(out);
        out.putLong(resequencer.expected()).putLong(clock.credit()).putInt(owed).putInt(peerFrames);
    }

    /** Goes on from a state that was saved at the given time, once the uplink shows how much has gone by. */
    public void resume(ByteBuffer in, long saved, Interruption.Listener listener) {
        encapsulation.resume(in);
        interruption = new Interruption(in.getLong(), in.getLong(), saved, listener);
        owed = in.getInt();
        peerFrames = in.getInt();
    }

    /** Tells whether it has a numbering that another process could go on with. */
    public boolean isRunning() {
        return state != State.WAITING && interruption == null;
    }

    private void endInterruption(Interruption past, int frames) {
        interruption = null;
        int unsent = (int) Math.max(0, frames - past.credit());
        int skipped = encapsulation.skip(owed + unsent, packetFrames());
        owed += unsent - skipped;
        past.listener().elapsed(frames, skipped);
        if (follower != null && follower.interruption != null) {
            follower.endInterruption(follower.interruption, unsent);
        }
    }

    private int packetFrames() {
        Integer configured = options.packetFrames();
        return encapsulation.nextFrames(configured == null ? peerFrames : configured);
    }

    public void endSession() {
        sender = null;
        enter(State.WAITING);
        clock.stop();
    }

    /** Makes this tunnel's clock drive another, toward the BSC, or with null none. */
    public void lead(@Nullable Tunnel other) {
        follower = other;
    }

    /** Takes a datagram from the peer. */
    public void receive(byte[] data, int length, long arrival) {
        if (rateLimit.isUsedUp(arrival)) {
            tally.count(Event.TUNNEL_OVERLOAD);
            return;
        }
        int frames = encapsulation.locate(data, length);
        if (frames < 0) {
            tally.count(frames == Encapsulation.WRONG_SIZE ? Event.TUNNEL_WRONG_SIZE : Event.TUNNEL_MALFORMED);
            return;
        }
        tally.count(peer == Peer.BTS ? Event.TUNNEL_UPLINK : Event.TUNNEL_DOWNLINK);
        now = arrival;
        if (interruption != null && peer == Peer.BTS) {
            endInterruption(interruption, interruption.length(encapsulation.position(), arrival));
        }
        resequencer.accept(data, length, encapsulation.position(), frames, state != State.UP, arrival);
    }

    /** Lets time pass. Call it every 10 ms. */
    public void tick(long time) {
        now = time;
        long stall = time - lastTick;
        lastTick = time;
        if (stall > STALL) {
            resequencer.excuse(stall);
            clock.excuse(stall);
            lastHeard += stall;
            return;
        }
        int patience = options.reorderFrames() + 2 * peerFrames + E1.PERIOD;
        if (state == State.UP && E1.frames(time - lastHeard) > patience) {
            enter(State.SILENT);
            encapsulation.silent();
            tally.count(Event.TUNNEL_SILENT);
        }
        clock.tick(time, patience);
        resequencer.tick(time);
    }

    /** Sends frames, in as many whole packets as they fill. */
    public void transmit(int frames) {
        if (sender == null) {
            return;
        }
        if (interruption != null) {
            // The tunnel that leads this one is new, and so has not told how much has gone by.
            endInterruption(interruption, interruption.length(loop.now()));
        }
        owed += frames;
        for (int size = packetFrames(); owed >= size; size = packetFrames()) {
            owed -= size;
            sender.send(loop.scratch(), encapsulation.pack(size, loop.scratch()));
            tally.count(peer == Peer.BTS ? Event.TUNNEL_DOWNLINK : Event.TUNNEL_UPLINK);
        }
        if (follower != null) {
            follower.clock.heard(frames, now);
        }
    }

    private void enter(State next) {
        if (state != next) {
            since = loop.now();
            state = next;
        }
    }

    /** Safe from any thread. */
    public State state() {
        return state;
    }

    /** Returns for how many nanoseconds it has been in its state. Safe from any thread. */
    public long timeInState() {
        return loop.now() - since;
    }

    public Loop loop() {
        return loop;
    }

    public Tally tally() {
        return tally;
    }

    private final class Ports implements Resequencer.Output {
        @Override
        public void deliver(byte[] data, int length, int frames) {
            enter(State.UP);
            lastHeard = now;
            peerFrames = frames;
            rateLimit.spend(frames * encapsulation.timeslots(), now);
            encapsulation.unpack(data, length, frames);
            if (peer == Peer.BTS) {
                clock.heard(frames, now);
            }
        }

        @Override
        public void lose(int frames) {
            rateLimit.spend(frames * encapsulation.timeslots(), now);
            encapsulation.lose(frames);
            if (peer == Peer.BTS) {
                clock.advance(frames);
            }
        }

        @Override
        public void restarted() {
            if (peer == Peer.BTS) {
                clock.start(now);
            }
        }
    }
}
