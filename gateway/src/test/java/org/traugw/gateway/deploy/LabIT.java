package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.testing.Metrics;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Sound;
import org.traugw.gateway.tools.files.WavWriter;
import org.traugw.gateway.tools.sim.Samples;

/** Runs the packaged lab once under Debian's Osmocom programs, and judges it by what they and the gateway recorded. */
class LabIT {
    private static final int SAMPLES_PER_FRAME = 160;
    private static final int WAV_HEADER = 44;

    /** It stays after the test, for the logs. Its name has a space, and is too long for a socket's path. */
    private static final Path OUT = Project.ROOT.resolve("gateway/target/lab it " + "x".repeat(100));

    private static String output = "";

    @BeforeAll
    static void runTheLab(@TempDir Path folder) throws Exception {
        Stream.of("osmo-bsc", "osmo-msc", "osmo-hlr", "osmo-stp", "osmo-mgw").forEach(Outside::program);
        Sound.require();
        try (Program lab = new Program(folder, Project.launcher(), "lab", "--restarts", "--out", OUT.toString())) {
            int status = lab.awaitExit(Duration.ofMinutes(6));
            output = lab.output();
            assertThat(status).as(output).isZero();
        }
    }

    @Test
    void itRanTheShippedExamples() throws IOException {
        try (Stream<Path> examples = Files.list(Project.ROOT.resolve("examples/lab"))) {
            assertThat(examples)
                    .hasSize(7)
                    .allSatisfy(
                            file -> assertThat(OUT.resolve(file.getFileName())).hasSameBinaryContentAs(file));
        }
    }

    @Test
    void omlAndRslComeUpUnderBothRunsOfTheBsc() throws IOException {
        assertThat(bscRuns())
                .hasSize(2)
                .allSatisfy(log -> assertThat(log)
                        .containsSubsequence("bootstrapping OML", "bootstrapping RSL", "Rx Activ ACK SPEECH"));
    }

    @Test
    void theMobilesRegister() throws IOException {
        assertThat(text("osmo-msc.log"))
                .contains("VLR: update for IMSI=001010000000001 (MSISDN=1001)")
                .contains("VLR: update for IMSI=001010000000002 (MSISDN=1002)");
    }

    @Test
    void theBscSetsUpEachCallInItsCodec() throws IOException {
        List<String> runs = bscRuns();

        assertThat(speechChannels(runs.get(0)))
                .containsExactly("V1", "V1", "EFR", "EFR", "AMR", "AMR", "V1", "V1", "EFR", "EFR");
        assertThat(speechChannels(runs.get(1))).containsExactly("AMR", "AMR");
        assertThat(text("osmo-bsc.log")).doesNotContain("CONNECTION FAIL");
    }

    @Test
    void theGatewayCarriesAndReleasesBothLegsOfEachCall() throws IOException {
        String log = text("traugw.log");

        assertThat(matches(log, "call ended reason=released .*origin=mgcp .*codec=(\\w+) .*packets_lost=0 "))
                .containsExactly("fr", "fr", "efr", "efr", "amr", "amr", "fr", "fr", "efr", "efr", "amr", "amr");
    }

    /** A channel aligns while its mobile is still tuning to it, so the line counts that, and not the call. */
    @Test
    void theGatewayObeysTheOrdersToAlign() throws IOException {
        String metrics = text("call-3-amr-metrics.txt") + text("call-6-amr-metrics.txt");

        assertThat(Metrics.sum(metrics, "channel_events_total", "time_alignment"))
                .isPositive();
        assertThat(Metrics.sum(metrics, "channel_events_total", "phase_alignment"))
                .isPositive();
    }

    /** The gateway's counts start over with the fourth call. */
    @ParameterizedTest
    @CsvSource({"1, FR, 2", "2, EFR, 4", "3, AMR, 6", "4, FR, 2", "5, EFR, 4", "6, AMR, 6"})
    void nothingIsLeftInTheGateway(int call, Codec codec, int legs) throws IOException {
        String metrics = text("call-" + call + "-" + codec + "-metrics.txt");

        assertThat(Metrics.sum(metrics, "calls_started_total", "mgcp")).isEqualTo(legs);
        assertThat(Metrics.sum(metrics, "calls_ended_total", "released")).isEqualTo(legs);
        assertThat(Metrics.sum(metrics, "rtp_free_ports")).isEqualTo(50);
    }

    @ParameterizedTest
    @CsvSource({
        "1, FR, 1001, 1002", "2, EFR, 1002, 1001", "3, AMR, 1001, 1002",
        "4, FR, 1002, 1001", "5, EFR, 1001, 1002", "6, AMR, 1002, 1001"
    })
    void eachSideHearsTheOther(int call, Codec codec, String caller, String called, @TempDir Path folder)
            throws IOException {
        List<TrafficFrame> sample = Samples.continuous(codec, Rate.KBIT_16).stream()
                .filter(frame -> codec != Codec.AMR || Set.of(0, 2, 4, 7).contains(frame.mode()))
                .toList();
        int half = sample.size() / 2;
        String stem = "call-" + call + "-" + codec + "-heard-by-";

        assertHeard(OUT.resolve(stem + called + ".wav"), sample.subList(0, half), folder);
        assertHeard(OUT.resolve(stem + caller + ".wav"), sample.subList(half, 2 * half), folder);
    }

    @Test
    void theBscAndItsLinksOutliveTheGateway() throws IOException {
        // The BSC's first four calls lie on both sides of the outage.
        String log = bscRuns().get(0);
        int end = Pattern.compile("Rx Activ ACK SPEECH")
                .matcher(log)
                .results()
                .toList()
                .get(7)
                .end();

        assertThat(matches(log.substring(0, end), "LAPD (DL-\\w+ (?:confirm|indication) TEI=1 SAPI=\\d+)"))
                .containsExactly("DL-ESTABLISH confirm TEI=1 SAPI=62", "DL-ESTABLISH confirm TEI=1 SAPI=0");
        assertThat(log.substring(0, end)).doesNotContain("Lost E1", "Socket connection failure");
        assertThat(gatewayAbsence()).isGreaterThanOrEqualTo(Duration.ofSeconds(3));
    }

    @Test
    void theGatewayAndBscLinkWereEachStartedTwice() throws IOException {
        assertThat(matches(text("traugw.log"), "(is ready on|call ended)"))
                .hasSize(14)
                .satisfies(events ->
                        assertThat(List.of(events.get(0), events.get(7))).containsOnly("is ready on"));
        assertThat(matches(text("bsc-link.log"), "(bsc-link is ready)")).hasSize(2);
        assertThat(bscRuns().get(0))
                .containsSubsequence("SPEECH_AMR", "SPEECH_V1", "Socket connection failure", "SPEECH_EFR");
    }

    @Test
    void aCallOutlivesTheGatewayWhenAStandbyWaits(@TempDir Path folder) throws Exception {
        Path out = folder.resolve("out");
        try (Program lab = new Program(folder, Project.launcher(), "lab", "--standby", "--out", out.toString())) {
            assertThat(lab.awaitExit(Duration.ofMinutes(4))).as(lab.output()).isZero();
            assertThat(matches(lab.output(), "heard (\\d+) of \\1 frames.*after-takeover"))
                    .hasSize(2);
        }
        String standby = Files.readString(out.resolve("traugw-standby.log"));
        assertThat(standby).contains("2 of 2 calls have resumed").doesNotContain("is connected with");
        assertThat(matches(standby, "call ended reason=(\\w+)")).containsExactly("released", "released");
        assertThat(matches(Files.readString(out.resolve("traugw.log")), "(call ended)"))
                .hasSize(6);
        assertThat(Files.readString(out.resolve("osmo-bsc.log"), StandardCharsets.ISO_8859_1))
                .doesNotContain("CONNECTION FAIL", "Lost E1");
    }

    @Test
    void nothingOutlivesALabThatIsKilled(@TempDir Path folder) throws IOException {
        List<ProcessHandle> descendants;
        try (Program lab = new Program(folder, Project.launcher(), "lab", "--out", folder.toString())) {
            lab.awaitUntil(() -> lab.output().contains("bsc-link is ready"));
            descendants =
                    ProcessHandle.of(lab.pid()).orElseThrow().descendants().toList();
        }

        assertThat(descendants).hasSizeGreaterThanOrEqualTo(6);
        // One that has ended has no command, even if nobody has collected it yet.
        await().atMost(Program.PATIENCE)
                .until(() -> descendants.stream()
                        .allMatch(process -> process.info().command().isEmpty()));
    }

    @Test
    void itNamesThePackagesThatAreMissing(@TempDir Path folder) throws Exception {
        for (String program : List.of("dirname", "ip", "unshare", "setpriv", "osmo-hlr", "osmo-stp", "osmo-mgw")) {
            Files.copy(Outside.program(program), folder.resolve(program));
        }
        String java = "JAVA_HOME=" + System.getProperty("java.home");

        try (Program lab = new Program(folder, "env", "PATH=" + folder, java, Project.launcher(), "lab")) {
            assertThat(lab.awaitExit()).isOne();
            assertThat(lab.output()).contains("apt-get install osmo-bsc osmo-msc\n");
        }
    }

    /** Without a gap that the gateway filled, the sound must be the very same. A gap disturbs the decoder for a while. */
    private static void assertHeard(Path wav, List<TrafficFrame> said, Path folder) throws IOException {
        Path reference = folder.resolve("said.wav");
        try (WavWriter writer = new WavWriter(reference)) {
            for (TrafficFrame frame : said) {
                writer.write(frame);
            }
        }
        List<short[]> expected = frames(reference);
        List<short[]> heard = frames(wav);

        assertThat(said).hasSizeGreaterThan(90);
        assertThat(output)
                .containsPattern("heard %1$d of %1$d frames.*/%2$s".formatted(said.size(), wav.getFileName()));
        if (heard.size() == expected.size()) {
            assertThat(wav).hasSameBinaryContentAs(reference);
        } else {
            assertThat(heard).hasSizeGreaterThan(expected.size());
            assertThat(expected.stream().filter(one -> heard.stream().anyMatch(other -> likeness(one, other) > 0.99)))
                    .hasSizeGreaterThan(expected.size() / 2);
        }
    }

    private static double likeness(short[] one, short[] other) {
        return product(one, other) / Math.sqrt(product(one, one) * product(other, other));
    }

    private static double product(short[] one, short[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(i -> one[i] * other[i])
                .sum();
    }

    private static List<short[]> frames(Path wav) throws IOException {
        ShortBuffer samples = ByteBuffer.wrap(Files.readAllBytes(wav))
                .position(WAV_HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer();
        List<short[]> frames = new ArrayList<>();
        while (samples.hasRemaining()) {
            short[] frame = new short[SAMPLES_PER_FRAME];
            samples.get(frame);
            frames.add(frame);
        }
        return frames;
    }

    private static Duration gatewayAbsence() {
        List<String> times = matches(output, "(\\S+)  The gateway is (?:killed|ready)");
        Duration absence = Duration.between(LocalTime.parse(times.get(1)), LocalTime.parse(times.get(2)));
        // Midnight may lie between the two.
        return absence.isNegative() ? absence.plusDays(1) : absence;
    }

    /** Returns osmo-bsc's log, split where it started. */
    private static List<String> bscRuns() throws IOException {
        List<String> parts = List.of(text("osmo-bsc.log").split("Available via telnet", -1));
        return parts.subList(1, parts.size());
    }

    private static List<String> speechChannels(String log) {
        return matches(log, "Rx Activ ACK SPEECH_(\\w+)");
    }

    private static List<String> matches(String text, String pattern) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static String text(String file) throws IOException {
        return Files.readString(OUT.resolve(file), StandardCharsets.ISO_8859_1);
    }
}
