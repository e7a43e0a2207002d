package org.traugw.gateway.tools.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.wire.pcap.PcapWriter;

class DemoTest {
    @TempDir
    static Path folder;

    private static final StringWriter OUTPUT = new StringWriter();
    private static boolean intact;

    @BeforeAll
    static void run() throws IOException, InterruptedException {
        intact = new Demo(folder, new PrintWriter(OUTPUT)).run(300);
    }

    private static List<String> tshark(String... arguments) {
        return tshark(folder.resolve("demo.pcap"), arguments);
    }

    private static List<String> tshark(Path file, String... arguments) {
        Stream<String> command = Stream.of(
                Outside.program("tshark").toString(),
                "-r",
                file.toString(),
                "-d",
                "udp.port==1024-65535,rtp",
                "-o",
                "udp.check_checksum:TRUE",
                "-o",
                "ip.check_checksum:TRUE",
                "-o",
                "amr.encoding.version:RFC 3267 BW-efficient",
                "-d",
                "rtp.pt==112,amr");
        return Outside.run(Stream.concat(command, Stream.of(arguments)).toArray(String[]::new))
                .lines()
                .toList();
    }

    @Test
    void everyFrameArrives() {
        assertThat(intact).as(OUTPUT.toString()).isTrue();
        assertThat(OUTPUT.toString())
                .containsPattern("efr +300 of 300 +300 of 300")
                .containsPattern("data14400 +300 of 300 +300 of 300");
    }

    @Test
    void wiresharkDissectsEveryPacketWithoutComplaint() {
        assertThat(tshark("-Y", "_ws.malformed || _ws.expert.severity >= warning || !(rtp || rtcp)"))
                .isEmpty();
        assertThat(tshark("-Y", "amr", "-T", "fields", "-e", "amr.nb.toc.ft"))
                .contains("0", "2", "4", "7", "8")
                .doesNotContain("1", "3", "5", "6");
        assertThat(tshark("-Y", "rtcp", "-T", "fields", "-e", "rtcp.pt")).contains("200,202");
    }

    @Test
    void wiresharkDissectsTheModesThatTheDemosBtsLacksToo() throws IOException {
        Path file = folder.resolve("modes.pcap");
        try (PcapWriter pcap = new PcapWriter(Files.newOutputStream(file))) {
            for (int mode = 0; mode < Amr.MODES; mode++) {
                byte[] packet = Rtp.frame(112, mode, Frames.payload(Frames.amr(FrameClass.SPEECH_GOOD, mode, mode)))
                        .bytes();
                pcap.write(mode, FreePorts.at(5000), FreePorts.at(5002), packet, packet.length);
            }
        }
        assertThat(tshark(file, "-Y", "!_ws.expert", "-T", "fields", "-e", "amr.nb.toc.ft"))
                .containsExactly("0", "1", "2", "3", "4", "5", "6", "7");
    }

    @Test
    void theFilesPlay() {
        for (String[] file : new String[][] {{"amr-nb", "downlink.amr"}, {"gsm", "downlink.gsm"}}) {
            Path wav = folder.resolve(file[0] + ".wav");
            String sox = Outside.program("sox").toString();
            Outside.run(sox, "-t", file[0], folder.resolve(file[1]).toString(), "-e", "signed", wav.toString());

            assertThat(Double.parseDouble(Outside.run(sox, "--i", "-D", wav.toString())))
                    .isGreaterThan(5);
        }
    }

    @Test
    void theComparisonNoticesOneWrongBit() {
        SampleChecker checker = new SampleChecker(Frames.speech(Codec.FR, 0, 10));
        Party party = checker.facing(checker);
        checker.play(10);

        for (int i = 0; i < 10; i++) {
            TrafficFrame frame = new TrafficFrame();
            party.speak(frame);
            frame.bits()[4] ^= i == 4 ? 1L << 60 : 0;
            party.hear(frame);
        }

        assertThat(List.of(checker.sent(), checker.intact(), checker.foreign())).containsExactly(10L, 9L, 1L);
    }
}
