package org.traugw.gateway.runtime.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.runtime.diagnosis.WatchedCall.frame;
import static org.traugw.gateway.runtime.diagnosis.WatchedCall.speech;

import ch.qos.logback.classic.Level;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.text.Names;

/** Where findings show, and those of lines. */
class DiagnosisTest {
    private static final String CESOPSN = """
            tunnels:
              - {line: 1, type: cesopsn, timeslots: [2], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
            """;

    @Test
    void aProblemIsListedCountedAndLoggedOnceUntilItIsOver() {
        try (WatchedCall call = new WatchedCall(Codec.FR, "3");
                Logged log = new Logged(FindingLog.class)) {
            call.sourcePort = 6000;
            call.run(5);
            Finding finding = call.state().problems().get(0);
            call.run(20);

            assertThat(call.rig.gateway.diagnosis().problems())
                    .containsExactly(new Status.Problem(
                            1,
                            call.id,
                            WatchedCall.ENDPOINT,
                            "wrong_source",
                            "mobile",
                            finding.text(),
                            finding.since()));
            assertThat(call.rig.metric("call_problems", "wrong_source")).isOne();
            assertThat(call.rig.metric("call_problems")).isOne();
            assertThat(log.lines()).containsExactly(finding.text());
            assertThat(log.events().get(0).getLevel()).isEqualTo(Level.WARN);

            call.sourcePort = Rig.MGW;
            call.run(5);
            assertThat(call.problems()).isEmpty();
            assertThat(call.rig.metric("call_problems")).isZero();
            assertThat(log.lines()).containsExactly(finding.text(), "problem is over");
        }
    }

    @Test
    void aCallThatEndsTakesItsProblemAlong() {
        try (WatchedCall call = new WatchedCall(Codec.FR, "3")) {
            call.payloadType = 98;
            call.run(5);
            call.release();
            call.run(1);

            assertThat(call.rig.gateway.diagnosis().problems()).isEmpty();
            assertThat(call.rig.metric("call_problems")).isZero();
            assertThat(call.rig.gateway.history().find(call.id).orElseThrow().problems())
                    .extracting(Finding::reason)
                    .containsExactly("payload_type");
        }
    }

    @Test
    void theRecordKeepsAProblemThatIsOverAsItWasAtItsWorst() {
        try (WatchedCall call = new WatchedCall(Codec.FR, "3")) {
            for (int bad : new int[] {0, 2, 6, 2, 0, 0}) {
                call.mobile =
                        number -> frame(Codec.FR, number % 10 < bad ? FrameClass.SPEECH_BAD : FrameClass.SPEECH_GOOD);
                call.run(5);
            }
            assertThat(call.problems()).isEmpty();
            call.release();

            assertThat(call.rig.gateway.history().find(call.id).orElseThrow().problems())
                    .extracting(Finding::text)
                    .containsExactly("far end hears gaps: the radio link is bad, and loses 60% of the mobile's speech");
        }
    }

    @Test
    void theLastMinuteShowsWhenEachDirectionHadItsGaps() {
        try (WatchedCall call = new WatchedCall(Codec.FR, "3")) {
            call.run(60);
            call.mobile = number -> frame(Codec.FR, FrameClass.SPEECH_BAD);
            call.run(2);
            call.mobile = speech(Codec.FR);
            call.run(3);
            call.farEnd = number -> number % 10 == 5 ? null : speech(Codec.FR).apply(number);
            call.run(1);
            call.farEnd = speech(Codec.FR);
            call.run(2);

            List<CallSecond> seconds = call.rig.gateway.diagnosis().seconds(call.id);
            assertThat(seconds).hasSize(60);
            assertThat(seconds.stream().map(CallSecond::uplinkConcealed).filter(frames -> frames > 0))
                    .containsExactly(50, 50);
            assertThat(seconds.subList(55, 60).stream()
                            .mapToInt(CallSecond::downlinkConcealed)
                            .sum())
                    .isEqualTo(5);
            assertThat(seconds.subList(0, 52))
                    .allMatch(second -> second.uplinkConcealed() + second.downlinkConcealed() == 0);
        }
    }

    /** Sends a datagram to the tunnel every 20 ms for 5 s, and returns the texts of what is then wrong. */
    private static List<String> problems(Rig rig, int from, IntFunction<byte[]> datagrams) {
        for (int i = 0; i < 250; i++) {
            rig.network.inject(datagrams.apply(i), from, Rig.TUNNEL);
            rig.network.run(20);
            if (i % 50 == 0) {
                rig.keepHouse();
            }
        }
        return rig.gateway.diagnosis().problems().stream()
                .map(Status.Problem::text)
                .toList();
    }

    private static byte[] idle(int number) {
        return Rtp.frame(97, number, "55".repeat(160)).bytes();
    }

    @Test
    void aTunnelFromAnotherPort() {
        try (Rig rig = new Rig(Rig.CLEARMODE)) {
            assertThat(problems(rig, 6000, DiagnosisTest::idle))
                    .containsExactly("calls have no audio: the tunnel at 127.0.0.1:4000 gets its packets from"
                            + " 127.0.0.1:6000 instead of 127.0.0.1:4002; if that is the peer, set any-source-port");
            assertThat(rig.gateway.lines().get(0).tunnels().get(0).stranger()).isEqualTo("127.0.0.1:6000");
            assertThat(rig.metric("line_problems", "tunnel_wrong_source")).isOne();
        }
    }

    @Test
    void aTunnelOfAnotherType() {
        try (Rig rig = new Rig(Rig.CLEARMODE)) {
            assertThat(problems(rig, Rig.BTS, number -> new byte[164]))
                    .containsExactly("calls have no audio: the tunnel at 127.0.0.1:4000 gets packets that are not"
                            + " clearmode as it is configured");
        }
    }

    private static byte[] cesopsn(int flags, int number) {
        return HexFormat.of().parseHex("%02x00%04x".formatted(flags, number) + "55".repeat(160));
    }

    @Test
    void theAlarmsOfAPseudowire() {
        try (Rig rig = new Rig(CESOPSN)) {
            assertThat(problems(rig, Rig.BTS, number -> cesopsn(0, number))).isEmpty();
            assertThat(problems(rig, Rig.BTS, number -> cesopsn(0x04, 250 + number)))
                    .containsExactly("mobiles hear gaps or nothing: the site reports that our packets do not reach it");
            assertThat(problems(rig, Rig.BTS, number -> cesopsn(0x08, 500 + number)))
                    .containsExactly("calls have no audio: the site reports that its E1 is down");
        }
    }

    @Test
    void aLineWithoutItsBsc() {
        String signalling = "signalling: {listen: '127.0.0.1:2430'}\n";
        try (Rig rig = new Rig(signalling + Rig.CLEARMODE.replace("timeslots", "lapd"))) {
            assertThat(problems(rig, Rig.BTS, DiagnosisTest::idle))
                    .containsExactly("no call can be made: no bsc-link serves the line");
        }
    }

    @Test
    void aFixedCallThatNobodyUsesIsSound() {
        try (Rig rig = new Rig(Rig.CLEARMODE + Rig.call("codec: fr"))) {
            rig.network.every(
                    20_000_000,
                    () -> rig.network.inject(Rtp.frame(3, 0, "d0".repeat(33)).bytes(), Rig.MGW, Rig.CALL));
            for (int turn = 0; turn < 3; turn++) {
                int start = 250 * turn;
                assertThat(problems(rig, Rig.BTS, number -> idle(start + number)))
                        .isEmpty();
            }
        }
    }

    @Test
    void manyProblemsAtOnceDoNotFloodTheLogOrGiveAnAccountAway() {
        String lines = IntStream.range(0, 30)
                .mapToObj(line ->
                        "  - {line: %d, type: octoi, timeslots: [1], account: secret-%d, listen: '127.0.0.1:4010'}\n"
                                .formatted(line, line))
                .collect(Collectors.joining());
        try (Rig rig = new Rig("tunnels:\n" + lines);
                Logged log = new Logged(FindingLog.class)) {
            assertThat(problems(rig, Rig.BTS, DiagnosisTest::idle))
                    .hasSize(30)
                    .containsOnly("calls have no audio: the tunnel at 127.0.0.1:4010 waits for its site to log in");
            assertThat(log.lines()).hasSize(21).last().asString().startsWith("10 more problems");
        }
    }

    @Test
    void theManualExplainsEveryReason() throws IOException {
        String page = Files.readString(Path.of("../docs/troubleshooting.md"));

        assertThat(Stream.<Enum<?>>concat(Stream.of(CallFault.values()), Stream.of(LineFault.values())))
                .allSatisfy(fault -> assertThat(page).contains("| `" + Names.label(fault) + "` |"));
    }
}
