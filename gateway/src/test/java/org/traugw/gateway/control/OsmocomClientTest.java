package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.Cesopsn;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.OsmoMgw;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.RecordingLoop;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.tools.sim.Simulation;
import org.traugw.gateway.wire.pcap.PcapWriter;
import org.traugw.metrics.Tally;

/** The MGCP client that osmo-bsc is built on, a real osmo-mgw behind us, and Wireshark looking on. */
class OsmocomClientTest {
    private static final String ENDPOINT = "ds/e1-1/s-3/su16-2@mgw";

    @TempDir
    Path folder;

    private final int port = FreePorts.block(20);
    private final int relay = port + 4;
    private final int rtp = port + 10;
    private PrintWriter toAgent;
    private BufferedReader fromAgent;

    OsmocomClientTest() throws IOException {}

    @Test
    @Timeout(120)
    void itSetsUpChangesAndReleasesCallsThatCarrySpeech() throws Exception {
        Path program = folder.resolve("call-agent");
        Outside.file("/usr/include/osmocom/mgcp_client/mgcp_client_fsm.h");
        Outside.run(
                "gcc",
                "-Wall",
                "-Werror",
                "-o",
                program.toString(),
                "src/test/c/call-agent.c",
                "-losmo-mgcp-client",
                "-losmocore",
                "-ltalloc");
        Path pcap = folder.resolve("session.pcap");
        SampleChecker uplink = new SampleChecker(Samples.of(Codec.AMR));
        SampleChecker downlink = new SampleChecker(Samples.of(Codec.AMR));
        BtsTimeslot timeslot = new BtsTimeslot();
        timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 2), 0, uplink.facing(downlink)));
        Cesopsn line = new Cesopsn(List.of(new BtsTimeslot(), timeslot), false, null, new Tally());

        Server server = Server.start(ConfigFile.parse("""
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "127.0.0.1:%d"}
                rtp: {ports: %d-%d, jitter-buffer: {min-ms: 200, max-ms: 500}}
                tunnels: [{line: 1, type: cesopsn, timeslots: [2, 3], listen: "127.0.0.1:%d", peer: "127.0.0.1:%d"}]
                """.formatted(port, port + 1, rtp, rtp + 9, port + 2, port + 3)));
        Process agent = new ProcessBuilder(program.toString(), "" + (port + 5), "" + relay)
                .redirectError(folder.resolve("agent.log").toFile())
                .start();
        toAgent = new PrintWriter(agent.outputWriter(), true);
        fromAgent = agent.inputReader();
        try (server;
                OsmoMgw mgw = new OsmoMgw(folder);
                PcapWriter capture = new PcapWriter(Files.newOutputStream(pcap));
                Transport transport = new Transport("test", 1)) {
            Loop loop = new RecordingLoop(transport.loops().get(0), capture);
            relayMgcp(loop);
            try (Simulation simulation =
                    new Simulation(loop, line, timeslot, FreePorts.at(port + 3), FreePorts.at(port + 2))) {
                assertThat(tell("crcx " + ENDPOINT + " 3 0 " + (port + 8))).isEqualTo("ok 127.0.0.1 " + rtp);
                InetSocketAddress towardUs = mgw.connect(rtp, 112, "AMR/8000/1", "octet-align=1");
                InetSocketAddress towardCore = mgw.connect(port + 6, 112, "AMR/8000/1", "octet-align=1");
                assertThat(tell("mdcx " + ENDPOINT + " 112 1 " + towardUs.getPort()))
                        .isEqualTo("ok 127.0.0.1 " + rtp);

                simulation.addLeg(
                        FreePorts.at(port + 6),
                        towardCore,
                        Codec.AMR,
                        PayloadFormat.OCTET_ALIGNED,
                        downlink.facing(uplink));
                simulation.run(20);
                Loops.run(loop, () -> List.of(uplink, downlink).forEach(checker -> checker.play(100)));
                simulation.run(140);

                assertThat(tell("dlcx")).isEqualTo("deleted");
                assertThat(tell("crcx " + ENDPOINT + " 110 0 " + (port + 8))).isEqualTo("ok 127.0.0.1 " + (rtp + 2));
                assertThat(tell("dlcx")).isEqualTo("deleted");
                assertThat(folder.resolve("agent.log"))
                        .content()
                        .doesNotContainIgnoringCase("error", "fail", "invalid");
                assertThat(tell("crcx " + ENDPOINT + " 18 0 " + (port + 8)))
                        .as("G.729")
                        .isEqualTo("failed");
            }
            assertThat(new Http(port).metric("calls_ended_total", "released")).isEqualTo(2);
        } finally {
            agent.destroyForcibly();
        }

        assertThat(List.of(uplink.intact(), downlink.intact())).containsOnly(100L);
        assertThat(tshark(pcap, "_ws.malformed || _ws.expert.severity >= warning", "frame.number"))
                .isEmpty();
        assertThat(tshark(pcap, "mgcp.rsp && udp.srcport == " + relay, "mgcp.rsp.rspcode"))
                .containsExactly("200", "200", "250", "200", "250", "534");
        assertThat(tshark(pcap, "pwcesopsn && udp.srcport == " + (port + 2), "pwcesopsn.cw.seqno"))
                .hasSizeGreaterThan(700);
    }

    private String tell(String command) throws IOException {
        toAgent.println(command);
        return fromAgent.readLine();
    }

    /** Stands between the agent and the gateway, so that their packets are recorded. */
    private void relayMgcp(Loop loop) throws IOException {
        Socket[] socket = new Socket[1];
        Loops.call(
                loop,
                () -> socket[0] = loop.bind(
                        FreePorts.at(relay),
                        SocketProfile.rtp(0),
                        (data, length, from, now) -> socket[0].send(
                                data, length, FreePorts.at(from.getPort() == port + 1 ? port + 5 : port + 1))));
    }

    private List<String> tshark(Path pcap, String filter, String field) {
        return Outside.run(
                        "tshark",
                        "-r",
                        pcap.toString(),
                        "-d",
                        "udp.port==" + relay + ",mgcp",
                        "-d",
                        "udp.port==" + (port + 1) + ",mgcp",
                        "-d",
                        "udp.port==" + (port + 2) + ",pwcesopsn",
                        "-Y",
                        "(udp.port == " + relay + " || udp.port == " + (port + 2) + ") && (" + filter + ")",
                        "-T",
                        "fields",
                        "-e",
                        field)
                .lines()
                .toList();
    }
}
