package org.traugw.gateway.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.HdlcText.FLAG;
import static org.traugw.gateway.testing.HdlcText.bits;
import static org.traugw.gateway.testing.HdlcText.framed;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.HdlcText;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.ScriptedBts;

class HdlcTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String SABME = "fa037f";

    /** Frames in hex, and the names of faults. */
    private final List<String> found = new ArrayList<>();

    private final HdlcDecoder decoder = new HdlcDecoder(new HdlcDecoder.Listener() {
        @Override
        public void frame(byte[] frame, int length) {
            found.add(HEX.formatHex(frame, 0, length));
        }

        @Override
        public void fault(HdlcDecoder.Fault fault) {
            found.add(fault.name());
        }
    });

    private List<String> decode(String bits) {
        return decode(HdlcText.octets(bits));
    }

    private List<String> decode(byte[] octets) {
        for (int at = 0; at < octets.length; at += 7) {
            decoder.receive(octets, at, Math.min(7, octets.length - at));
        }
        return found;
    }

    private static byte[] encode(List<String> frames, int length) {
        Queue<String> queue = new ArrayDeque<>(frames);
        HdlcEncoder encoder = new HdlcEncoder(() -> queue.isEmpty() ? null : HEX.parseHex(queue.remove()));
        byte[] octets = new byte[length];
        for (int at = 0; at < length; at += 5) {
            encoder.transmit(octets, at, Math.min(5, length - at));
        }
        return octets;
    }

    /** Of every length up to the longest, with the runs of ones and of equal octets that stuffing and idling turn on. */
    private static List<String> awkwardFrames() {
        Random random = new Random(1);
        String[] awkward = {"ff", "7e", "00", "3f", "f8", "55"};
        return IntStream.rangeClosed(Hdlc.MIN_FRAME, Hdlc.MAX_FRAME)
                .mapToObj(length -> IntStream.range(0, length)
                        .mapToObj(i -> random.nextInt(4) > length % 4
                                ? awkward[(i / 5 + length) % awkward.length]
                                : HEX.toHexDigits((byte) random.nextInt()))
                        .collect(Collectors.joining()))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"fa037f, 7e5f607d96465f9f9f9f", "fa0373, 7e5f606737a53f3f3f3f"})
    void theKnownFramesHaveTheirOctets(String frame, String timeslot) {
        assertThat(HEX.formatHex(encode(List.of(frame), 10))).isEqualTo(timeslot);
        assertThat(decode(HEX.parseHex(timeslot))).containsExactly(frame);
    }

    @Test
    void anIdleDownlinkIsFlags() {
        assertThat(encode(List.of(), 40)).containsOnly(0x7e);
    }

    @Test
    void whatIsEncodedFollowsTheStandard() {
        assertThat(HdlcText.frames(HdlcText.text(encode(awkwardFrames(), 50_000))))
                .isEqualTo(awkwardFrames());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                FLAG,
                FLAG + FLAG + FLAG + FLAG,
                "1111110111111011111101111110",
                "111111111111111111111111111" + FLAG
            })
    void framesAreFoundAtAnyPhaseWithAnyFillBetweenThem(String fill) {
        String line = awkwardFrames().stream()
                .map(frame -> bits(frame) + FLAG + fill)
                .collect(Collectors.joining("", FLAG, ""));

        assertThat(decode(line)).isEqualTo(awkwardFrames());
    }

    @Test
    void eachFaultIsNamedAndCostsOnlyItsOwnFrame() {
        String good = framed(SABME);
        String line = good
                + ScriptedBts.flip(framed("020300000000"), 35) + good
                + FLAG + bits(SABME) + "0" + good
                + FLAG + bits("0203000000").substring(0, 30) + "1111111" + good
                + framed("0203") + good
                + framed("00".repeat(Hdlc.MAX_FRAME + 1)) + good;

        assertThat(decode(line))
                .containsExactly(
                        SABME, "FCS", SABME, "FCS", SABME, "ABORT", SABME, "TOO_SHORT", SABME, "TOO_LONG", SABME);
    }

    @Test
    void lostOctetsAbortAFrameButNotAnIdleLine() {
        byte[] line = HdlcText.octets(framed("00".repeat(20)) + FLAG.repeat(4));
        decoder.receive(line, 0, 10);
        decoder.lose();
        decoder.receive(line, 10, line.length - 10);
        decoder.lose();

        assertThat(decode(framed(SABME))).containsExactly("ABORT", SABME);
    }

    @Test
    void libosmocoreAgreesBothWays(@TempDir Path folder) {
        Outside.file("/usr/include/osmocom/core/isdnhdlc.h");
        String peer = folder.resolve("hdlc-peer").toString();
        Outside.run("gcc", "-Wall", "-Werror", "-o", peer, "src/test/c/hdlc-peer.c", "-losmocore");
        List<String> frames = awkwardFrames();

        String ours = HEX.formatHex(encode(frames, 50_000));
        assertThat(Outside.run(peer, "decode", "7e7e" + ours).lines()).isEqualTo(frames);

        String theirs = Outside.run(
                Stream.concat(Stream.of(peer, "encode"), frames.stream()).toArray(String[]::new));
        assertThat(decode(HEX.parseHex(theirs))).isEqualTo(frames);
    }
}
