package org.traugw.gateway.runtime.move;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.LoopWrapper;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.runtime.Calls;
import org.traugw.gateway.runtime.LineSnapshot;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedSite;
import org.traugw.gateway.tools.sim.BtsTimeslot;

/** A gateway with two sites, whose lines are on different loops and began at different times. */
final class Cells implements AutoCloseable {
    static final String FIRST = "ds/e1-1/s-2/su16-0";
    static final String BESIDE = "ds/e1-1/s-3/su16-4";
    static final String ELSEWHERE = "ds/e1-2/s-2/su16-2";

    static final String MGCP = "mgcp:\n";
    static final String LINE_1 =
            "  - {line: 1, type: cesopsn, timeslots: [2, 3], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}\n";
    static final String CONFIG = MGCP + "tunnels:\n" + LINE_1
            + "  - {line: 2, type: cesopsn, timeslots: [2, 3], listen: 127.0.0.1:4010, peer: 127.0.0.1:4012}\n";

    final SimulatedNetwork network = new SimulatedNetwork();
    Rig rig;

    /** How many of its next sockets the loop of line 2 fails to bind. */
    int failingBinds;

    private final Loop secondLoop = new LoopWrapper(network) {
        @Override
        public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException {
            if (failingBinds-- > 0) {
                throw new IOException("Address already in use");
            }
            return network.bind(address, profile, receiver);
        }
    };

    private final Map<List<Integer>, BtsTimeslot> timeslots = new HashMap<>();
    private final String config;
    private int transaction;
    private int callers;

    Cells() {
        this("");
    }

    /** Takes further sections of the configuration. */
    Cells(String sections) {
        config = sections + CONFIG;
        rig = start();
        for (TunnelConfig tunnel : rig.gateway.config().tunnels()) {
            TreeMap<Integer, TimeslotPort> ports = new TreeMap<>();
            for (int number : tunnel.trafficTimeslots()) {
                ports.put(number, timeslots.computeIfAbsent(List.of(tunnel.line(), number), key -> new BtsTimeslot()));
            }
            try {
                var unused = new SimulatedSite(rig, tunnel.bts(), ports);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            network.run(507);
        }
    }

    private Rig start() {
        return new Rig(config, network, List.of(network, secondLoop));
    }

    Calls calls() {
        return rig.gateway.calls();
    }

    BtsTimeslot timeslot(Endpoint endpoint) {
        return timeslots.get(List.of(endpoint.line(), endpoint.timeslot()));
    }

    int nextCaller() {
        return ++callers;
    }

    /** Sends an MGCP command with the lines that follow its first, and returns the reply. */
    String ask(String verb, String name, String lines) {
        return rig.ask(verb + " " + ++transaction + " " + name + "@mgw MGCP 1.0\n" + lines);
    }

    void runSeconds(int seconds) {
        rig.runSeconds(seconds);
    }

    /** Replaces the gateway by one that goes on from its journal and its snapshots, after 40 ms without either. */
    void takeOver(Path state) throws Exception {
        List<Future<LineSnapshot>> asked = new ArrayList<>();
        rig.gateway.snapshots().forEach(line -> asked.add(line.get()));
        network.run(20);
        List<LineSnapshot> snapshots = new ArrayList<>();
        for (Future<LineSnapshot> answer : asked) {
            LineSnapshot snapshot = answer.get();
            snapshots.add(new LineSnapshot(snapshot.line(), 0, snapshot.parts()));
        }
        rig.close();
        network.run(40);
        rig = start();
        rig.resume(state);
        rig.gateway.resume(snapshots, 60);
    }

    @Override
    public void close() {
        rig.close();
    }
}
