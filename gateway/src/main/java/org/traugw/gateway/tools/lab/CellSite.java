package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.traugw.gateway.abis.octoi.OctoiClient;
import org.traugw.gateway.abis.octoi.TdmData;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.abis.tunnel.TunnelOptions;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.tools.load.Pacer;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.lapd.DChannel;
import org.traugw.gateway.tools.sim.nokia.NokiaBts;
import org.traugw.gateway.tools.sim.nokia.Transceiver;
import org.traugw.metrics.Tally;

/** The BTS on its E1 line, which reaches the gateway over OCTOI. It has a thread of its own, and the line's clock. */
final class CellSite implements AutoCloseable {
    // These are as in examples/lab.
    private static final String ACCOUNT = "lab";
    private static final int OCTOI_PORT = 10013;
    private static final int TEI = 1;
    private static final int ARFCN = 10;

    private static final int TICK_MILLIS = 10;

    /** Other threads touch it, and the mobiles in its cell, only through {@link #get} and {@link #run}. */
    final NokiaBts bts;

    private final Transport transport = new Transport("site", 1);
    private final Loop loop = transport.loops().get(0);
    private final DChannel signalling;
    private final Link link;
    private final Pacer pacer;
    private long millis;

    CellSite() throws IOException {
        signalling = new DChannel(() -> millis);
        List<BtsTimeslot> traffic = List.of(new BtsTimeslot(), new BtsTimeslot());
        bts = new NokiaBts(
                () -> millis, signalling, TEI, List.of(new Transceiver.Wiring(ARFCN, signalling, TEI, traffic)));
        Map<Integer, TimeslotPort> timeslots = Map.of(1, signalling, 2, traffic.get(0), 3, traffic.get(1));
        link = Loops.call(loop, () -> connect(timeslots));
        pacer = Loops.get(loop, () -> new Pacer(loop, this::tick));
    }

    private Link connect(Map<Integer, TimeslotPort> timeslots) throws IOException {
        TunnelOptions options = new TunnelOptions(null, E1.PERIOD);
        Tunnel tunnel =
                new Tunnel(Tunnel.Peer.GATEWAY, new TdmData(new TreeMap<>(timeslots)), options, loop, new Tally());
        return new OctoiClient(tunnel, ACCOUNT, new PeerSocket.Path(FreePorts.at(0), FreePorts.at(OCTOI_PORT), 0));
    }

    private void tick(long milli) {
        millis = milli;
        link.tunnel().transmit(E1.FRAMES_PER_MILLI);
        if (milli % TICK_MILLIS == 0) {
            link.tick(loop.now());
            signalling.tick();
            bts.tick();
        }
    }

    boolean isConnected() {
        return get(signalling::hasDownlink);
    }

    <T> T get(Callable<T> question) {
        return Loops.get(loop, question);
    }

    void run(Runnable action) {
        Loops.run(loop, action);
    }

    @Override
    public void close() {
        pacer.stop();
        run(link::close);
        transport.close();
    }
}
