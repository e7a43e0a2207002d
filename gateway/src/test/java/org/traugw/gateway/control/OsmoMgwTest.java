package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.Clearmode;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.OsmoMgw;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.tools.sim.Simulation;

class OsmoMgwTest {
    @Test
    void osmoMgwBridgesOurBandwidthEfficientAmrToOctetAlignedAndBack(@TempDir Path folder) throws Exception {
        int port = FreePorts.block(8);
        SampleChecker uplink = new SampleChecker(withoutTheBitThatOsmoMgwClears(Samples.of(Codec.AMR)));
        SampleChecker downlink = new SampleChecker(Samples.of(Codec.AMR));
        BtsTimeslot timeslot = new BtsTimeslot();
        timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, uplink.facing(downlink)));

        try (OsmoMgw mgw = new OsmoMgw(folder);
                Transport transport = new Transport("test", 1)) {
            InetSocketAddress towardUs = mgw.connect(port + 4, 112, "AMR/8000/1", "octet-align=0");
            InetSocketAddress towardCore = mgw.connect(port + 6, 112, "AMR/8000/1", "octet-align=1");
            Server server = Server.start(
                    ConfigFile.parse("""
                    http: {listen: "127.0.0.1:%d"}
                    rtp: {jitter-buffer: {min-ms: 200, max-ms: 500}}
                    tunnels: [{line: 1, type: clearmode, timeslots: [2], listen: "127.0.0.1:%d", peer: "127.0.0.1:%d"}]
                    calls: [{endpoint: ds/e1-1/s-2/su16-0, codec: amr, listen: "127.0.0.1:%d", mgw: "127.0.0.1:%d"}]
                    """.formatted(port, port + 1, port + 2, port + 4, towardUs.getPort())));
            Loop loop = transport.loops().get(0);
            try (server;
                    Simulation simulation = new Simulation(
                            loop,
                            new Clearmode(timeslot, null),
                            timeslot,
                            FreePorts.at(port + 2),
                            FreePorts.at(port + 1))) {
                simulation.addLeg(
                        FreePorts.at(port + 6),
                        towardCore,
                        Codec.AMR,
                        PayloadFormat.OCTET_ALIGNED,
                        downlink.facing(uplink));
                simulation.run(20);
                Loops.run(loop, () -> {
                    uplink.play(300);
                    downlink.play(300);
                });
                simulation.run(340);
            }
        }

        assertThat(uplink.intact()).isEqualTo(uplink.sent()).isGreaterThan(200);
        assertThat(downlink.intact()).isEqualTo(downlink.sent()).isGreaterThan(200);
    }

    /** That release corrupts a batch in which the mode changes, so the larger factor gets one mode and no pauses. */
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void osmoMgwBridgesTheOsmuxOfTwoCallsToRtpAndBack(int factor, @TempDir Path folder) throws Exception {
        int port = FreePorts.block(16);
        List<TrafficFrame> sample = factor == 1
                ? Samples.usual(Codec.AMR)
                : Samples.of(Codec.AMR).stream()
                        .filter(frame -> frame.frameClass().isSpeech() && frame.mode() == 7)
                        .toList();
        BtsTimeslot timeslot = new BtsTimeslot();
        List<SampleChecker> directions = new ArrayList<>();
        // The idle first line puts the calls on the second loop, whose port osmo-mgw must take from the SDP.
        Server server = Server.start(ConfigFile.parse(
                """
                threads: 2
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "127.0.0.1:%1$d"}
                rtp: {ports: %d-%d, osmux: {port: %d}, jitter-buffer: {min-ms: 200, max-ms: 500}}
                tunnels:
                  - {line: 0, type: clearmode, timeslots: [2], listen: "127.0.0.1:%d", peer: "127.0.0.1:%d"}
                  - {line: 1, type: clearmode, timeslots: [2], listen: "127.0.0.1:%d", peer: "127.0.0.1:%d"}
                """.formatted(port, port + 8, port + 11, port + 4, port + 3, port + 5, port + 1, port + 2)));
        try (server;
                OsmoMgw mgw = new OsmoMgw(folder, factor);
                Udp bsc = new Udp("127.0.0.1", 0);
                Transport transport = new Transport("test", 1);
                Simulation simulation = new Simulation(
                        transport.loops().get(0),
                        new Clearmode(timeslot, null),
                        timeslot,
                        FreePorts.at(port + 2),
                        FreePorts.at(port + 1))) {
            Loop loop = transport.loops().get(0);
            for (int call = 1; call <= 2; call++) {
                // As in an assignment: the core names its circuit, the gateway answers, and the core is told.
                String amr = Mgcp.AMR.replace("align=0", "align=1");
                String core = mgw.ask("CRCX", call, "L: p:20, a:AMR\nM: recvonly\nX-Osmux: *\n");
                String ours = bsc.ask(
                        Mgcp.crcx(call, "ds/e1-1/s-2/su16-" + 2 * call, Mgcp.port(core), amr)
                                .replace("M: ", "X-Osmux: " + Mgcp.circuit(core) + "\nM: "),
                        port);
                assertThat(Mgcp.port(ours)).isEqualTo(port + 6);
                String lines = "I: " + Mgcp.id(core) + "\nM: sendrecv\nX-Osmux: " + Mgcp.circuit(ours) + "\n";
                assertThat(mgw.ask("MDCX", call, lines + Mgcp.sdp(Mgcp.port(ours), amr)))
                        .startsWith("200 ");

                SampleChecker uplink = new SampleChecker(sample);
                SampleChecker downlink = new SampleChecker(sample);
                uplink.skip(call - 1);
                downlink.skip(call - 1);
                directions.addAll(List.of(uplink, downlink));
                Ccu ccu = new Ccu(new SubSlot(Rate.KBIT_16, 2 * call), 0, uplink.facing(downlink));
                Loops.run(loop, () -> timeslot.activate(ccu));
                int far = port + 10 + 2 * call;
                simulation.addLeg(
                        FreePorts.at(far),
                        mgw.connect(call, far, 112, "AMR/8000/1", "octet-align=1"),
                        Codec.AMR,
                        PayloadFormat.OCTET_ALIGNED,
                        downlink.facing(uplink));
            }
            simulation.run(60);
            Loops.run(loop, () -> directions.forEach(direction -> direction.play(100)));
            simulation.run(130);
        }

        assertThat(directions)
                .allSatisfy(direction -> assertThat(direction.intact())
                        .isEqualTo(direction.sent())
                        .isGreaterThan(60));
    }

    /** Toward octet-aligned, osmo-mgw 1.10 clears the last bit of modes 0, 1 and 5, and of a SID, where it is the mode's. */
    private static List<TrafficFrame> withoutTheBitThatOsmoMgwClears(List<TrafficFrame> frames) {
        for (TrafficFrame frame : frames) {
            if (frame.frameClass().isSid()) {
                frame.setMode(frame.mode() & 3);
            } else if (frame.frameClass().isSpeech() && List.of(0, 1, 5).contains(frame.mode())) {
                int last = Amr.speechBits(frame.mode()) - 1;
                frame.bits()[last / 64] &= ~(Long.MIN_VALUE >>> last);
            }
        }
        return frames;
    }
}
