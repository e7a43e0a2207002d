package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.Clearmode;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Metrics;
import org.traugw.gateway.testing.OsmoMgw;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.RecordingLoop;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Simulation;
import org.traugw.gateway.wire.pcap.PcapWriter;
import org.traugw.metrics.GatewayMetrics;

/** One call in Iu UP through a real osmo-mgw, which is recorded on our side for Wireshark and for inspect. */
class IuUpPeersTest {
    private static final int FRAMES = 100;

    @TempDir
    static Path folder;

    private static SampleChecker uplink;
    private static SampleChecker downlink;
    private static int port;

    @BeforeAll
    static void call() throws Exception {
        port = FreePorts.block(8);
        List<TrafficFrame> sample = IntStream.range(0, FRAMES)
                .mapToObj(i -> {
                    TrafficFrame frame = Frames.speech(Codec.AMR, i);
                    frame.setMode(i % 20 < 10 ? 2 : 7);
                    frame.setRequest(i < FRAMES / 2 ? 7 : 2);
                    return frame;
                })
                .toList();
        uplink = new SampleChecker(sample);
        downlink = new SampleChecker(sample);
        BtsTimeslot timeslot = new BtsTimeslot();
        timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, uplink.facing(downlink)));
        try (OsmoMgw mgw = new OsmoMgw(folder);
                PcapWriter capture = new PcapWriter(Files.newOutputStream(folder.resolve("iuup.pcap")));
                Transport transport = new Transport("test", 1);
                GatewayMetrics metrics = new GatewayMetrics()) {
            InetSocketAddress towardUs = mgw.connect(port + 4, 96, "VND.3GPP.IUFP/16000", "");
            InetSocketAddress towardCore = mgw.connect(port + 6, 112, "AMR/8000/1", "octet-align=1");
            Config config = ConfigFile.parse("""
                    rtp: {jitter-buffer: {min-ms: 200, max-ms: 500}, rtcp: false}
                    tunnels: [{line: 1, type: clearmode, timeslots: [2], listen: "127.0.0.1:%d", peer: "127.0.0.1:%d"}]
                    calls:
                      - {endpoint: ds/e1-1/s-2/su16-0, codec: amr, payload: iuup, amr-mode-set: [2, 7],
                         listen: "127.0.0.1:%d", mgw: "127.0.0.1:%d"}
                    """.formatted(port + 1, port + 2, port + 4, towardUs.getPort()));
            Loop loop = transport.loops().get(0);
            try (Gateway gateway = new Gateway(config, List.of(new RecordingLoop(loop, capture)), metrics)) {
                gateway.apply(config);
                // osmo-mgw 1.10 aborts if AMR comes before the initialisation.
                await().until(() -> Metrics.sum(metrics.scrape(), "channel_events_total", "iuup_initialised") == 1);
                talk(loop, timeslot, towardCore);
            }
        }
    }

    private static void talk(Loop loop, BtsTimeslot timeslot, InetSocketAddress towardCore) throws Exception {
        try (Simulation simulation = new Simulation(
                loop, new Clearmode(timeslot, null), timeslot, FreePorts.at(port + 2), FreePorts.at(port + 1))) {
            Party core = downlink.facing(uplink);
            // osmo-mgw 1.10 copies Q into FQC, where its sense is the opposite, so good frames are sent to it as bad.
            simulation.addLeg(FreePorts.at(port + 6), towardCore, Codec.AMR, PayloadFormat.OCTET_ALIGNED, new Party() {
                @Override
                public void speak(TrafficFrame frame) {
                    core.speak(frame);
                    if (frame.frameClass().isSpeech()) {
                        frame.setFrameClass(FrameClass.SPEECH_BAD);
                    }
                }

                @Override
                public void hear(TrafficFrame frame) {
                    core.hear(frame);
                }
            });
            simulation.run(20);
            Loops.run(loop, () -> {
                uplink.play(FRAMES);
                downlink.play(FRAMES);
            });
            simulation.run(FRAMES + 40);
        }
    }

    private static List<String> tshark(String filter, String field) {
        return Outside.run(
                        "tshark",
                        "-r",
                        folder.resolve("iuup.pcap").toString(),
                        "-d",
                        "udp.port==" + (port + 4) + ",rtp",
                        "-d",
                        "rtp.pt==96,iuup",
                        "-Y",
                        "udp.srcport==" + (port + 4) + " && (" + filter + ")",
                        "-T",
                        "fields",
                        "-e",
                        field)
                .lines()
                .toList();
    }

    @Test
    void osmoMgwConvertsItToRfc4867AndBack() {
        assertThat(uplink.intact()).isEqualTo(FRAMES);
        assertThat(downlink.intact()).isEqualTo(FRAMES);
    }

    @Test
    void wiresharkFindsEveryPduSound() {
        assertThat(tshark("_ws.malformed || _ws.expert.severity >= warning || !iuup", "frame.number"))
                .isEmpty();
        assertThat(tshark("iuup.pdu_type==0 && iuup.payload_crc", "iuup.rfci"))
                .hasSize(FRAMES)
                .containsOnly("0x00", "0x02");
        assertThat(tshark("iuup.pdu_type==14", "iuup.procedure")).containsOnly("0", "1");
    }
}
