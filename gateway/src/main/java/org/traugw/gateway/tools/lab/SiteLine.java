package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.traugw.gateway.abis.octoi.OctoiClient;
import org.traugw.gateway.abis.octoi.TdmData;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.abis.tunnel.TunnelOptions;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.lapd.DChannel;
import org.traugw.gateway.tools.sim.nokia.NokiaBts;
import org.traugw.gateway.tools.sim.nokia.Transceiver;
import org.traugw.metrics.Tally;

/** A BTS of one TRX on its E1 line, which reaches the gateway over OCTOI. It lives on the site's loop. */
final class SiteLine {
    /** What tells the lines apart. */
    record Plan(String account, int arfcn) {}

    // These are as in the examples.
    static final List<Plan> ONE_CELL = List.of(new Plan("lab", 10));
    static final List<Plan> TWO_CELLS = List.of(new Plan("north", 10), new Plan("south", 20));
    private static final int OCTOI_PORT = 10013;
    private static final int TEI = 1;

    final NokiaBts bts;

    private final Loop loop;
    private final DChannel signalling;
    private final Link link;

    SiteLine(Plan plan, Loop loop, LongSupplier clock) throws IOException {
        this.loop = loop;
        signalling = new DChannel(clock);
        List<BtsTimeslot> traffic = List.of(new BtsTimeslot(), new BtsTimeslot());
        bts = new NokiaBts(
                clock, signalling, TEI, List.of(new Transceiver.Wiring(plan.arfcn(), signalling, TEI, traffic)));
        Map<Integer, TimeslotPort> timeslots = Map.of(1, signalling, 2, traffic.get(0), 3, traffic.get(1));
        TunnelOptions options = new TunnelOptions(null, E1.PERIOD);
        Tunnel tunnel =
                new Tunnel(Tunnel.Peer.GATEWAY, new TdmData(new TreeMap<>(timeslots)), options, loop, new Tally());
        link = new OctoiClient(
                tunnel, plan.account(), new PeerSocket.Path(FreePorts.at(0), FreePorts.at(OCTOI_PORT), 0));
    }

    /** Sends a millisecond of the uplink. */
    void transmit() {
        link.tunnel().transmit(E1.FRAMES_PER_MILLI);
    }

    /** Runs the timers. */
    void tick() {
        link.tick(loop.now());
        signalling.tick();
        bts.tick();
    }

    boolean isConnected() {
        return signalling.hasDownlink();
    }

    void close() {
        link.close();
    }
}
