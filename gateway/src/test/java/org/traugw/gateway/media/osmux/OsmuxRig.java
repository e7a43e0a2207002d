package org.traugw.gateway.media.osmux;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.LoopWrapper;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedSite;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.MgwLeg;
import org.traugw.gateway.tools.sim.OsmuxMgw;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;

/** A gateway with Osmux, whose two lines are on different loops. */
final class OsmuxRig implements AutoCloseable {
    static final int PORT = 1984;
    static final int PEER = 2984;
    static final String FIRST = "ds/e1-1/s-2/su16-0";
    static final String BESIDE = "ds/e1-1/s-2/su16-2";
    static final String ELSEWHERE = "ds/e1-2/s-2/su16-0";

    final SimulatedNetwork network = new SimulatedNetwork();
    Rig rig;

    private final String config;
    private final int factor;
    private final Map<Integer, BtsTimeslot> timeslots = new HashMap<>();
    private final Loop secondLoop = new LoopWrapper(network) {
        @Override
        public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException {
            return network.bind(address, profile, receiver);
        }
    };
    private OsmuxMgw mgw;
    private int transaction;

    OsmuxRig(int factor) {
        this.factor = factor;
        config = """
                mgcp:
                threads: 2
                rtp: {osmux: {port: 1984, batch-factor: %d}}
                tunnels:
                  - {line: 1, type: cesopsn, timeslots: [2], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
                  - {line: 2, type: cesopsn, timeslots: [2], listen: 127.0.0.1:4010, peer: 127.0.0.1:4012}
                """.formatted(factor);
        rig = new Rig(config, network, List.of(network, secondLoop));
        for (TunnelConfig tunnel : rig.gateway.config().tunnels()) {
            timeslots.put(tunnel.line(), new BtsTimeslot());
            try {
                var unused = new SimulatedSite(
                        rig, tunnel.bts(), new TreeMap<Integer, TimeslotPort>(Map.of(2, timeslots.get(tunnel.line()))));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Sends an MGCP command with the lines that follow its call id, and returns the reply. */
    String ask(String verb, String endpoint, String lines) {
        return rig.ask(verb + " " + ++transaction + " " + endpoint + "@mgw MGCP 1.0\nC: 1a\n" + lines);
    }

    String create(String endpoint, String mode, Object circuit) {
        return ask("CRCX", endpoint, "M: " + mode + "\nX-Osmux: " + circuit + "\n" + Mgcp.sdp(PEER, Mgcp.AMR));
    }

    void inject(String hex) {
        network.inject(HexFormat.of().parseHex(hex), PEER, PORT);
        network.run(0);
    }

    void runSeconds(int seconds) {
        rig.runSeconds(seconds);
    }

    /** Replaces the gateway by one that goes on from its journal. */
    void restart(Path state) throws IOException {
        rig.close();
        rig = new Rig(config, network, List.of(network, secondLoop));
        rig.resume(state);
    }

    @Override
    public void close() {
        rig.close();
    }

    /** A mobile whose call has no far end but what a test injects. */
    class Mobile {
        final SampleChecker uplink;
        final SampleChecker downlink;
        private final List<TrafficFrame> sample;
        private Endpoint endpoint;
        Ccu ccu;

        Mobile(String name, List<TrafficFrame> sample) {
            this.sample = sample;
            uplink = new SampleChecker(sample);
            downlink = new SampleChecker(sample);
            enter(name);
        }

        private void enter(String name) {
            endpoint = Endpoint.parse(name);
            ccu = new Ccu(endpoint.subSlot(), 37 * transaction % 160, Samples.modes(sample), uplink.facing(downlink));
            timeslots.get(endpoint.line()).activate(ccu);
        }

        void handOver(String name) {
            timeslots.get(endpoint.line()).release(ccu);
            enter(name);
        }
    }

    /** A call between a mobile and the simulated MGW. */
    final class Talk extends Mobile {
        final String id;
        private long concealed;

        Talk(String name, List<TrafficFrame> sample) throws IOException {
            this(name, sample, true);
        }

        Talk(String name, List<TrafficFrame> sample, boolean overOsmux) throws IOException {
            super(name, sample);
            id = Mgcp.id(overOsmux ? connectOverOsmux(name) : connectOverRtp(name));
            network.run(7);
        }

        private String connectOverRtp(String name) throws IOException {
            MgwLeg leg = new MgwLeg(
                    network, FreePorts.at(Rig.MGW), Codec.AMR, PayloadFormat.STANDARD, downlink.facing(uplink));
            String reply = ask("CRCX", name, "M: sendrecv\n" + Mgcp.sdp(Rig.MGW, Mgcp.AMR));
            leg.session().setPeer(FreePorts.at(Mgcp.port(reply)));
            network.every(20 * SimulatedNetwork.MILLI, leg::tick);
            return reply;
        }

        private String connectOverOsmux(String name) throws IOException {
            mgw = mgw == null ? new OsmuxMgw(network, FreePorts.at(PEER), factor) : mgw;
            OsmuxMgw.Circuit circuit = mgw.open(FreePorts.at(6000 + 2 * transaction), downlink.facing(uplink));
            String reply = create(name, "sendrecv", circuit.ids().circuit());
            circuit.connect(FreePorts.at(Mgcp.port(reply)), Mgcp.circuit(reply));
            network.every(20 * SimulatedNetwork.MILLI, circuit.leg()::tick);
            return reply;
        }

        /** Returns how many frames the gateway has substituted for the mobile since it was last asked. */
        long takeConcealed() {
            long before = concealed;
            concealed = state().counts().getOrDefault("fill_substituted", 0L);
            return concealed - before;
        }

        void speak(int frames) {
            uplink.play(frames);
            downlink.play(frames);
        }

        Status.CallState state() {
            return rig.gateway.calls().status(id);
        }

        void assertIntact(int atLeast) {
            assertThat(uplink.intact()).as("uplink").isEqualTo(uplink.sent()).isGreaterThanOrEqualTo(atLeast);
            assertThat(downlink.intact())
                    .as("downlink")
                    .isEqualTo(downlink.sent())
                    .isGreaterThanOrEqualTo(atLeast);
            assertThat(uplink.foreign() + ccu.invalidFrames() + ccu.refusedFrames())
                    .isZero();
        }
    }
}
