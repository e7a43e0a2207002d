package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Metrics;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Sound;

/**
 * Runs the lab's two cells once under Debian's osmo-bsc. The lab itself fails if speech stops or reaches the wrong
 * mobile; these tests judge by what osmo-bsc and the gateway recorded.
 */
class HandoverLabIT {
    /** It stays after the test, for the logs. */
    private static final Path OUT = Project.ROOT.resolve("gateway/target/handover-lab");

    private static final String FIRST_CHANNEL = "ds/e1-0/s-2/su16-2";

    private static String output = "";

    @BeforeAll
    static void runTheLab(@TempDir Path folder) throws Exception {
        Stream.of("osmo-bsc", "osmo-msc", "osmo-hlr", "osmo-stp", "osmo-mgw").forEach(Outside::program);
        Sound.require();
        try (Program lab = new Program(folder, Project.launcher(), "lab", "--handover", "--standby", "--out=" + OUT)) {
            int status = lab.awaitExit(Duration.ofMinutes(3));
            output = lab.output();
            assertThat(status).as(output).isZero();
        }
    }

    @Test
    void theConfigurationWasImportedWithoutAWarning() throws IOException {
        assertThat(text("traugw.yaml")).startsWith("# Made by 'traugw import'").doesNotContain("Warning");
    }

    @Test
    void theBscSawEachMoveEndAsItShould() throws IOException {
        assertThat(text("osmo-bsc.log"))
                .containsSubsequence(
                        "VTY requests re-assignment",
                        "--> BTS 1",
                        "Received RR Handover Fail",
                        "--> BTS 1",
                        "HANDOVER PERFORMED",
                        "--> BTS 0",
                        "HANDOVER PERFORMED")
                .doesNotContain("CONNECTION FAIL", "Lost E1");
    }

    @Test
    void theGatewayAndItsSuccessorCountEachMove() throws IOException {
        String before = text("before-takeover-metrics.txt");
        String after = text("handover-metrics.txt");

        assertThat(Metrics.sum(before, "handovers_total", "followed")).isEqualTo(2);
        assertThat(Metrics.sum(before, "handovers_total", "failed")).isOne();
        assertThat(Metrics.sum(before, "handovers_total")).isEqualTo(3);
        assertThat(Metrics.sum(after, "handovers_total", "followed")).isOne();
        assertThat(Metrics.sum(after, "handovers_total")).isOne();
        assertThat(Metrics.sum(before + after, "rsl_ignored_messages_total")).isZero();
    }

    @Test
    void theLogTellsOfEachMove() throws IOException {
        assertThat(text("traugw.log"))
                .containsSubsequence(
                        "is followed to ds/e1-0/s-3/su16-6",
                        "has failed, and the call stays",
                        "is followed to ds/e1-1/s-2/");
    }

    @Test
    void twoCallsShareANameAndEachEndsByItsOwnRelease() throws IOException {
        String log = text("traugw-standby.log");
        List<String> records =
                log.lines().filter(line -> line.contains("call ended")).toList();

        assertThat(log).contains("4 of 4 calls have resumed");
        assertThat(text("traugw.log")).doesNotContain("call ended");
        assertThat(records).hasSize(4).allMatch(record -> record.contains("reason=released"));
        assertThat(records)
                .filteredOn(record -> record.contains(" named_endpoint=" + FIRST_CHANNEL))
                .satisfiesExactly(
                        moved -> assertThat(moved)
                                .contains(" moves=3 moved_from=" + FIRST_CHANNEL + ",ds/e1-0/s-3/su16-6,ds/e1-1/s-2/"),
                        newcomer -> assertThat(newcomer).contains(" endpoint=" + FIRST_CHANNEL, " moves=0 "));
    }

    /** A busy machine stretches gaps, so the shortest is judged. MoveTest judges each, on a fake clock. */
    @ParameterizedTest
    @ValueSource(strings = {"1001", "1002"})
    void aMoveNeedsAtMost100MsBeyondTheRadiosBreak(String listener) {
        List<Integer> excesses = Pattern.compile(
                        "1001 is on .* after (\\d+) ms off the air\\n.*Speech goes on.* (\\d+) ms for " + listener)
                .matcher(output)
                .results()
                .map(move -> number(move, 2) - number(move, 1))
                .sorted()
                .toList();

        assertThat(excesses).as(output).hasSize(3);
        assertThat(excesses.get(0)).as(output).isLessThanOrEqualTo(100);
    }

    @Test
    void nothingIsLeftInTheGateway() throws IOException {
        String before = text("before-takeover-metrics.txt");
        String after = text("handover-metrics.txt");

        assertThat(Metrics.sum(after, "calls")).isZero();
        assertThat(Metrics.sum(after, "call_problems")).isZero();
        assertThat(Metrics.sum(after, "rtp_free_ports")).isEqualTo(Metrics.sum(before, "rtp_free_ports") + 4);
    }

    @Test
    void theIdentitiesThatPassedAreInNoLog() throws IOException {
        String network = "0010100000";

        assertThat(text("osmo-bsc.log")).contains(network);
        assertThat(text("traugw.log") + text("traugw-standby.log") + text("bsc-link.log"))
                .doesNotContain(network);
    }

    private static int number(MatchResult match, int group) {
        return Integer.parseInt(match.group(group));
    }

    private static String text(String file) throws IOException {
        return Files.readString(OUT.resolve(file), StandardCharsets.ISO_8859_1);
    }
}
