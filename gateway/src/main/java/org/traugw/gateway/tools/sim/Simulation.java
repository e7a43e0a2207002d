package org.traugw.gateway.tools.sim;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.Encapsulation;
import org.traugw.gateway.abis.tunnel.PeerLink;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.abis.tunnel.TunnelOptions;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.metrics.Tally;

/** A BTS and an MGW on one loop and one clock, in real time. Its methods are for other threads. */
public final class Simulation implements AutoCloseable {
    /** On a machine too busy to keep time, the BTS waits for the gateway, so that a lost frame is a real fault. */
    private static final int MAX_LEAD = 4 * E1.PERIOD;

    private static final long STALL = TimeUnit.SECONDS.toNanos(10);

    private final Loop loop;
    private final BtsTimeslot watched;
    private final PeerLink link;
    private final List<MgwLeg> legs = new ArrayList<>();
    private final Future<?> clock;
    private volatile long frames;

    /** Starts the BTS. {@code watched} is one of the encapsulation's timeslots. */
    public Simulation(
            Loop loop, Encapsulation tunnel, BtsTimeslot watched, InetSocketAddress bts, InetSocketAddress gateway)
            throws IOException {
        this.loop = loop;
        this.watched = watched;
        TunnelOptions options = new TunnelOptions(tunnel.usualFrames(), 0);
        PeerSocket.Path path = new PeerSocket.Path(bts, gateway, SocketProfile.DSCP_EF);
        link = Loops.call(
                loop, () -> new PeerLink(new Tunnel(Tunnel.Peer.GATEWAY, tunnel, options, loop, new Tally()), path));
        clock = loop.executor().scheduleAtFixedRate(this::tick, 0, 20, TimeUnit.MILLISECONDS);
    }

    /** Opens a call at the MGW. The leg is for the loop alone to use. */
    public MgwLeg addLeg(
            InetSocketAddress mgw, InetSocketAddress gateway, Codec codec, PayloadFormat format, Party party)
            throws IOException {
        return Loops.call(loop, () -> {
            MgwLeg leg = new MgwLeg(loop, mgw, codec, format, party);
            legs.add(leg);
            leg.session().openRtcp();
            leg.session().setPeer(gateway);
            return leg;
        });
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // only the loop writes
    private void tick() {
        if (frames * E1.PERIOD - watched.received() < MAX_LEAD) {
            for (MgwLeg leg : legs) {
                leg.tick();
                leg.session().tick(loop.now());
            }
            link.tunnel().transmit(E1.PERIOD);
            frames++;
        }
    }

    /** Returns how many periods of 20 ms have been played. */
    public long frames() {
        return frames;
    }

    /** Waits for so many more periods. */
    public void run(long periods) throws IOException, InterruptedException {
        long end = frames + periods;
        runUntil(() -> frames >= end);
    }

    /** Waits for a condition, which is tested on the simulation's loop. */
    public void runUntil(BooleanSupplier done) throws IOException, InterruptedException {
        long seen = frames;
        long progress = System.nanoTime();
        while (!Loops.get(loop, done::getAsBoolean)) {
            if (frames != seen) {
                seen = frames;
                progress = System.nanoTime();
            } else if (System.nanoTime() - progress > STALL) {
                throw new IOException("the gateway has stopped answering the simulated BTS");
            }
            Thread.sleep(5);
        }
    }

    @Override
    public void close() {
        clock.cancel(false);
        Loops.run(loop, () -> {
            legs.forEach(MgwLeg::close);
            link.close();
        });
    }
}
