package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.cut;
import static org.traugw.gateway.cli.Recordings.frames;
import static org.traugw.gateway.cli.Recordings.idle;
import static org.traugw.gateway.cli.Recordings.put;
import static org.traugw.gateway.cli.Recordings.rtp;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.wire.pcap.PcapWriter;

/** {@code inspect} counts RTP by source and by payload type. */
class InspectRtpTest {
    private static final String AMR = "amr16-up.standard.hex";

    @TempDir
    Path folder;

    private Path capture(int periodMicros, List<byte[]> packets) throws IOException {
        return new TestCapture().flow(4002, periodMicros, packets).write(folder);
    }

    private JsonNode streams(int periodMicros, List<byte[]> packets) throws IOException {
        return traugw("inspect", "--json", capture(periodMicros, packets))
                .json()
                .get("streams");
    }

    private static List<byte[]> packets(int type, String vector, int count) throws IOException {
        List<byte[]> payloads = Files.readAllLines(Recordings.vector(vector)).stream()
                .filter(line -> !line.equals("NULL"))
                .limit(count)
                .map(HexFormat.of()::parseHex)
                .toList();
        return rtp(type, 160, payloads);
    }

    /** Gives a packet another type and payload. */
    private static void replace(List<byte[]> packets, int index, int type, String hex) {
        byte[] payload = HexFormat.of().parseHex(hex);
        packets.set(
                index,
                ByteBuffer.allocate(12 + payload.length)
                        .put(packets.get(index), 0, 12)
                        .put(1, (byte) type)
                        .put(payload)
                        .array());
    }

    /** Puts a key's packets in the place of others; all have the timestamp of the first. */
    private static void press(List<byte[]> packets, int from, int count) {
        int start = ByteBuffer.wrap(packets.get(from)).getInt(4);
        for (int i = 0; i < count; i++) {
            replace(packets, from + i, 101, "050a%04x".formatted(160 * (i + 1)));
            ByteBuffer.wrap(packets.get(from + i)).putInt(4, start);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 80, 100})
    void eachSourceHasItsOwnLoss(int secondStartsAt) throws IOException {
        List<byte[]> first = packets(96, AMR, 100);
        List<byte[]> second = packets(96, AMR, 100);
        List<byte[]> both = new ArrayList<>(Collections.nCopies(2 * (100 + secondStartsAt), null));
        for (int i = 0; i < 100; i++) {
            ByteBuffer.wrap(second.get(i)).putShort(2, (short) (30_000 + i)).putInt(8, 0x5678);
            if (i % 10 != 5) {
                both.set(2 * i, first.get(i));
                both.set(2 * (i + secondStartsAt) + 1, second.get(i));
            }
        }
        JsonNode streams = streams(10_000, both);
        assertThat(streams.findValuesAsText("ssrc")).containsExactly("0x00001234", "0x00005678");
        assertThat(streams.findValuesAsText("lost")).containsExactly("10", "10");
        assertThat(streams.findValues("restarts")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 40, 88})
    void telephoneEventsAreNoBadPayloads(int at) throws IOException {
        List<byte[]> packets = packets(96, AMR, 100);
        press(packets, at, 12);
        assertThat(traugw("inspect", capture(20_000, packets)).output())
                .contains("#1 rtp", "lost 0", "worst jitter 0.00 ms")
                .containsPattern("type 96 +88 packets, codec amr, payload bandwidth-efficient")
                .containsPattern("type 101 +12 packets, encoding telephone-event")
                .doesNotContain("bad payloads");
    }

    @Test
    void comfortNoiseAndALastKeyLeaveALawAsItIs() throws IOException {
        List<byte[]> packets = rtp(8, 160, cut(idle(8000), 160));
        replace(packets, 20, 13, "40");
        press(packets, 45, 5);
        JsonNode stream = streams(20_000, packets).get(0);
        assertThat(stream.get("kind").asText()).isEqualTo("rtp");
        assertThat(stream.get("formats").findValuesAsText("encoding"))
                .containsExactly("pcma", "comfort-noise", "telephone-event");
    }

    @ParameterizedTest
    @CsvSource({
        "97, efr16-up.standard.hex, efr standard",
        "96, efr16-up.standard.hex, efr standard",
        "96, amr16-up.octet-aligned.hex, amr octet-aligned"
    })
    void followsAChangeOfCodec(int type, String vector, String expected) throws IOException {
        List<byte[]> packets = packets(96, AMR, 100);
        packets.subList(60, 100).clear();
        packets.addAll(packets(type, vector, 100).subList(60, 100));
        JsonNode stream = streams(20_000, packets).get(0);
        assertThat(stream.get("formats"))
                .map(format -> "%s %s %s"
                        .formatted(
                                format.get("packets"),
                                format.get("codec").asText(),
                                format.get("payload").asText()))
                .containsExactly("60 amr standard", "40 " + expected);
        assertThat(stream.at("/transport/codec").asText()).isEqualTo("amr");
        assertThat(stream.findValues("bad_payloads")).isEmpty();
    }

    @Test
    void aTunnelMayFollowSpeech() throws IOException {
        List<byte[]> packets = packets(96, AMR, 30);
        packets.addAll(rtp(120, 160, cut(put(idle(16_000), 2, 5000, frames("fr16-up.trau", 50)), 160))
                .subList(30, 100));
        JsonNode stream = streams(20_000, packets).get(0);
        assertThat(stream.at("/formats/0/codec").asText()).isEqualTo("amr");
        assertThat(stream.at("/sub_slots/0/frames").asInt()).isEqualTo(50);
    }

    @Test
    void damagedPayloadsAreStillBad() throws IOException {
        List<byte[]> packets = packets(96, AMR, 100);
        for (int i = 10; i < 22; i++) {
            replace(packets, i, 96, "f3c0aabbcc");
        }
        JsonNode transport = streams(20_000, packets).at("/0/transport");
        assertThat(transport.get("bad_payloads").asInt()).isEqualTo(12);
        assertThat(transport.get("packing").asText()).isEqualTo("bandwidth-efficient");
    }

    @Test
    void jitterAndTheLongestGapAreWiresharks() throws IOException {
        List<byte[]> packets = packets(3, "fr16-up.standard.hex", 100);
        List<byte[]> byMillisecond = new ArrayList<>(Collections.nCopies(2100, null));
        Random random = new Random(1);
        for (int i = 0; i < 100; i++) {
            byMillisecond.set(20 * i + (i == 0 || i == 49 ? 0 : random.nextInt(15)), i == 50 ? null : packets.get(i));
        }
        Path file = capture(1000, byMillisecond);
        JsonNode ours = traugw("inspect", "--json", file).json().at("/streams/0/transport");
        // The columns after the loss are the least, mean and greatest delta, and the same of the jitter.
        String[] theirs = Outside.run(
                        "tshark", "-r", file.toString(), "-d", "udp.port==4000,rtp", "-q", "-z", "rtp,streams")
                .split("%\\)", 2)[1]
                .strip()
                .split("\\s+", -1);
        assertThat(ours.get("longest_gap_ms").asDouble()).isEqualTo(Double.parseDouble(theirs[2]));
        assertThat(ours.get("longest_gap_at").asDouble()).isEqualTo(0.98);
        assertThat(ours.get("mean_jitter_ms").asDouble()).isCloseTo(Double.parseDouble(theirs[4]), within(0.01));
        assertThat(ours.get("worst_jitter_ms").asDouble()).isCloseTo(Double.parseDouble(theirs[5]), within(0.01));
    }

    @Test
    void jitterIsGivenOnlyByAClockThatFits() throws IOException {
        List<byte[]> payloads = cut(idle(3500), 35);
        assertThat(streams(20_000, rtp(96, 320, payloads)).findValuesAsText("worst_jitter_ms"))
                .containsExactly("0.0");
        assertThat(streams(20_000, rtp(96, 960, payloads)).findValues("worst_jitter_ms"))
                .isEmpty();
    }

    private static void write(PcapWriter capture, long micros, int from, int ssrc, List<String> frames)
            throws IOException {
        for (byte[] packet :
                rtp(96, 160, frames.stream().map(HexFormat.of()::parseHex).toList())) {
            ByteBuffer.wrap(packet).putInt(8, ssrc);
            capture.write(
                    micros += 20_000,
                    new InetSocketAddress("192.0.2." + from, 4000),
                    new InetSocketAddress("192.0.2." + (3 - from), 4000),
                    packet,
                    packet.length);
        }
    }

    @ParameterizedTest
    @CsvSource({
        // The gateway's own capture, in which the addresses and SSRCs tell it.
        "1, 2, amr16-up.trau, uplink downlink",
        "7, 8, amr16-down.trau, unknown unknown",
        "7, 8, fr16-up.trau, uplink downlink"
    })
    void amrTakesItsDirectionFromTheCapture(int upSsrc, int downSsrc, String up, String expected) throws IOException {
        Path file = folder.resolve("call.pcap");
        try (PcapWriter capture = new PcapWriter(Files.newOutputStream(file))) {
            write(capture, 0, 1, upSsrc, frames(up, 20));
            write(capture, 0, 2, downSsrc, frames("amr16-down.trau", 20));
        }
        assertThat(traugw("inspect", "--json", file).json().findValuesAsText("direction"))
                .containsExactly(expected.split(" "));
    }

    @Test
    void timesCountFromTheEarliestPacket() throws IOException {
        Path file = folder.resolve("call.pcap");
        try (PcapWriter capture = new PcapWriter(Files.newOutputStream(file))) {
            write(capture, 3000, 1, 1, frames("fr16-up.trau", 20));
            write(capture, 0, 2, 2, frames("fr16-down.trau", 20));
        }
        assertThat(traugw("inspect", file).output())
                .containsSubsequence("pcap, 0.383 s", "start 0.003 s", "start 0.000 s");
    }
}
