package org.traugw.gateway.abis.tunnel;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.E1Line.packets;
import static org.traugw.gateway.testing.E1Line.without;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.E1Line;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

class SatopTest {
    private static final int LOST = -1;
    private static final int TIMESLOT = 2;
    private static final byte[] NOISE = new byte[1 << 18];

    static {
        new Random(1).nextBytes(NOISE);
    }

    private final SimulatedNetwork network = new SimulatedNetwork();
    private final Tally tally = new Tally();
    /** The octets of {@link #TIMESLOT}. */
    private final List<Integer> heard = new ArrayList<>();

    private final List<byte[]> sent = new ArrayList<>();
    private IntUnaryOperator downlink = timeslot -> timeslot;
    private Tunnel tunnel = tunnel();

    private final class Port implements TimeslotPort {
        private final int timeslot;

        Port(int timeslot) {
            this.timeslot = timeslot;
        }

        @Override
        public void receive(byte[] octets, int offset, int count) {
            for (int i = 0; i < count && timeslot == TIMESLOT; i++) {
                heard.add(octets[offset + i] & 0xff);
            }
        }

        @Override
        public void lose(int count) {
            for (int i = 0; i < count && timeslot == TIMESLOT; i++) {
                heard.add(LOST);
            }
        }

        @Override
        public void transmit(byte[] octets, int offset, int count) {
            Arrays.fill(octets, offset, offset + count, (byte) downlink.applyAsInt(timeslot));
        }
    }

    private Tunnel tunnel() {
        SortedMap<Integer, TimeslotPort> ports = new TreeMap<>();
        IntStream.rangeClosed(1, 31).forEach(timeslot -> ports.put(timeslot, new Port(timeslot)));
        Satop satop = new Satop(ports, false, null, tally);
        Tunnel made = new Tunnel(Tunnel.Peer.BTS, satop, new TunnelOptions(null, 0), network, tally);
        made.attach((data, length) -> sent.add(Arrays.copyOf(data, length)));
        return made;
    }

    private static int noise(int frame, int timeslot) {
        return timeslot == 0 ? 0xff : NOISE[(32 * frame + timeslot) % NOISE.length] & 0xff;
    }

    private static byte[] line(boolean crc, int frames) {
        return new E1Line(crc, SatopTest::noise).next(frames);
    }

    /** Returns noise with timeslot 0's words, or others, in turn in timeslot 7. */
    private static IntBinaryOperator imitation(String words) {
        byte[] octets = HexFormat.of().parseHex(words.replace(" ", ""));
        return (frame, timeslot) -> timeslot == 7 ? octets[frame % octets.length] : noise(frame, timeslot);
    }

    /** Null stands for a packet that is lost. */
    private void receive(List<byte[]> packets) {
        packets.stream().filter(Objects::nonNull).forEach(packet -> {
            tunnel.receive(packet, packet.length, network.now());
            network.run(1);
        });
    }

    /** Asserts that each octet is lost or in its place, in a line that lacks so many frames at its start. */
    private void assertHeard(int missed, int frames, int mostLost) {
        assertThat(heard.size()).isBetween(frames - missed - 12, frames);
        assertThat(IntStream.range(0, heard.size()))
                .allMatch(i -> heard.get(i) == LOST || heard.get(i) == noise(i + missed, TIMESLOT));
        assertThat(heard.stream().filter(octet -> octet == LOST).count()).isLessThanOrEqualTo(mostLost);
    }

    private byte[] sentLine() {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        sent.forEach(packet -> line.write(packet, 4, packet.length - 4));
        return line.toByteArray();
    }

    /** Returns the bits under a mask of timeslot 0, in every so many frames that were sent from one on. */
    private String sentBits(int mask, int first, int step) {
        byte[] line = sentLine();
        StringBuilder bits = new StringBuilder();
        for (int frame = first; frame < line.length / 32; frame += step) {
            bits.append((line[32 * frame] & mask) == 0 ? '0' : '1');
        }
        return bits.toString();
    }

    private String sentAlarms() {
        return sentBits(0x20, 1, 8);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFrameIsFoundAtEveryPhaseAndNothingOfItIsLost(boolean crc) {
        byte[] line = line(crc, 144);
        for (int phase = 0; phase < 512; phase++) {
            tunnel = tunnel();
            heard.clear();

            receive(packets(without(line, 0, phase), 256));

            assertHeard((phase + 255) / 256, 144, 1);
        }
        assertThat(tally.snapshot()).containsOnlyKeys("tunnel_uplink", "tunnel_downlink");
    }

    /** The expected octets were worked out apart from this code. */
    @ParameterizedTest
    @CsvSource({
        "255, 9b5f1b5f9bdf9b5f9bdf1bdf9bdf1bdf",
        "84, 1b5f1b5f1bdf1b5f1bdf1bdf1bdf9bdf",
        "-1, 1b5f1b5f1bdf9b5f1bdf1bdf1bdf1bdf"
    })
    void theDownlinkIsFramedWithCrc4WhateverTheUplinkHas(int octet, String timeslotZero) {
        downlink = timeslot -> octet < 0 ? timeslot : octet;

        receive(packets(line(false, 160), 256));

        byte[] line = sentLine();
        assertThat(IntStream.range(144, 160)
                        .mapToObj(frame -> "%02x".formatted(line[32 * frame]))
                        .collect(joining()))
                .isEqualTo(timeslotZero);
        assertThat(sentAlarms()).isEqualTo("1".repeat(12) + "0".repeat(8));
    }

    @ParameterizedTest
    @ValueSource(ints = {32, 47, 188, 256, 1024, 4000})
    void eachPacketOfAnySizeIsAnsweredByOneOfThatSize(int size) {
        List<byte[]> packets = packets(without(line(true, 1000), 0, 13), size);
        for (int i = 0; i < packets.size(); i++) {
            receive(packets.subList(i, i + 1));
            assertThat(sent).hasSize(i + 1);
        }

        assertThat(sent).allMatch(packet -> packet.length == 4 + size);
        assertHeard(1, packets.size() * size / 32, 1);
        byte[] line = sentLine();
        assertThat(IntStream.range(0, line.length)).allMatch(i -> i % 32 == 0 || line[i] == i % 32);
        assertThat(sentBits(0x80, 1, 2)).matches("(00101111)+.{0,7}");
    }

    @ParameterizedTest
    @CsvSource({
        "true, 1b",
        "true, 9b df",
        "true, 9b5f1b5f9bdf9b5f9bdf1bdf9bdf1bdf",
        "false, 1b",
        "false, 9b",
        "false, 37 80",
        "false, 1b 40"
    })
    void aTimeslotThatImitatesTheAlignmentWordIsNotTakenForIt(boolean crc, String words) {
        // The imitation comes first.
        receive(packets(without(new E1Line(crc, imitation(words)).next(400), 0, 20), 256));

        assertHeard(1, 400, 1);
    }

    @Test
    void withoutCrc4AnImitationOfTheMultiframeIsPassedOverAfter400Ms() {
        E1Line line = new E1Line(false, imitation("9b5f1b5f9bdf9b5f9bdf1bdf9bdf1bdf"));

        receive(packets(line.next(4000), 256));

        assertHeard(0, 4000, 3200);
    }

    @Test
    void withoutCrc4AnExactImitationLeavesTheLineUnframed() {
        receive(packets(new E1Line(false, imitation("9b df")).next(4000), 256));

        assertThat(heard).hasSize(4000).containsOnly(LOST);
        assertThat(tally.get(Event.E1_AMBIGUOUS)).isEqualTo(488);
    }

    @Test
    void anImitationThatWasAloneAtFirstGivesWayToCrc4() {
        byte[] line = new E1Line(true, imitation("9b df")).next(1000);
        IntStream.range(0, 300).forEach(frame -> line[32 * frame] = 0);

        receive(packets(line, 256));

        assertThat(IntStream.range(600, 990)).allMatch(i -> heard.get(i) == noise(i, TIMESLOT));
    }

    @Test
    void aLineThatHadCrc4DoesNotTurnToAnImitationWhileItsTimeslotZeroIsGone() {
        byte[] line = new E1Line(true, imitation("9b df")).next(2000);
        IntStream.range(500, 1500).forEach(frame -> line[32 * frame] = 0);

        receive(packets(line, 256));

        assertHeard(0, 2000, 1110);
    }

    @ParameterizedTest
    @ValueSource(ints = {256, 188})
    void lostPacketsKeepTheAlignmentAndThePhase(int size) {
        List<byte[]> packets = packets(without(line(true, 1000), 0, 101), size);
        IntStream.of(30, 41, 50, 51, 52, 53, 54, 77).forEach(i -> packets.set(i, null));

        receive(packets);

        assertHeard(1, 1000, 8 * size / 32 + 6);
        assertThat(tally.snapshot()).containsOnlyKeys("tunnel_uplink", "tunnel_downlink", "tunnel_gap");
        assertThat(sent).hasSameSizeAs(packets);
        assertThat(sent.stream().filter(packet -> packet[0] == 0x04)).as("R").hasSizeBetween(3, 6);
        assertThat(sentAlarms()).matches("1+0+");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1, 8, 256, -256})
    void whatFollowsASlipIsNeverPassedOn(int bits) {
        for (int at = 200 * 256; at < 208 * 256; at += 97) {
            tunnel = tunnel();
            heard.clear();

            receive(packets(without(line(true, 400), at, bits), 256));

            int lost = heard.indexOf(LOST);
            int found = heard.lastIndexOf(LOST) + 1;
            int shift = -Math.floorDiv(-bits, 256);
            assertThat(lost).isBetween(at / 256 - 2, at / 256);
            assertThat(found - lost).isLessThanOrEqualTo(10);
            assertThat(heard).hasSizeGreaterThan(380);
            assertThat(IntStream.range(0, lost)).allMatch(i -> heard.get(i) == noise(i, TIMESLOT));
            assertThat(IntStream.range(found, heard.size())).allMatch(i -> heard.get(i) == noise(i + shift, TIMESLOT));
        }
        assertThat(tally.get(Event.E1_ALIGNMENT_LOST)).isEqualTo(22);
    }

    @Test
    void twoWrongAlignmentWordsCostNothingAndAWrongCrcIsReportedBack() {
        byte[] line = line(true, 400);
        line[32 * 200] ^= 1;
        line[32 * 202] ^= 2;

        receive(packets(line, 256));

        assertHeard(0, 400, 0);
        assertThat(tally.get(Event.E1_CRC_ERROR)).isOne();
        assertThat(sentBits(0x80, 13, 16) + sentBits(0x80, 15, 16)).containsOnlyOnce("0");
    }

    @Test
    void theFarEndsAlarmAndErrorReportsAreCountedAndItsFramesStillUsed() {
        IntBinaryOperator content =
                (frame, timeslot) -> timeslot == 0 && frame >= 240 && frame < 320 ? 0 : noise(frame, timeslot);

        receive(packets(new E1Line(true, content).next(400), 256));

        assertHeard(0, 400, 0);
        assertThat(tally.get(Event.E1_REMOTE_ALARM)).isBetween(9L, 10L);
        assertThat(tally.get(Event.E1_REMOTE_CRC_ERROR)).isEqualTo(10);
    }

    @ParameterizedTest
    @CsvSource({"ones, E1_AIS", "noise, E1_UNFRAMED", "L, TUNNEL_CIRCUIT_FAULT", "L alone, TUNNEL_CIRCUIT_FAULT"})
    void aLineThatIsDownIsLostAndAnsweredWithTheRemoteAlarm(String how, Event event) {
        List<byte[]> packets = packets(line(true, 1200), 256);
        for (int i = 40; i < 100; i++) {
            byte[] packet = packets.get(i);
            switch (how) {
                case "ones" -> Arrays.fill(packet, 4, 260, (byte) 0xff);
                case "noise" -> System.arraycopy(NOISE, 999 * i, packet, 4, 256);
                case "L" -> packet[0] = 0x08;
                default -> packets.set(i, new byte[] {0x08, 4, packet[2], packet[3]});
            }
        }

        receive(packets);

        assertHeard(0, 1200, 60 * 8 + 102);
        assertThat(heard.subList(320, 800)).containsOnly(LOST);
        // The state follows the line by up to a window of the search, at either end.
        assertThat(tally.get(event)).isBetween(60L - 13, 60L + 13);
        assertThat(sentAlarms()).matches("1{12}0{28}1{60,85}0+");
        assertThat(sent).hasSize(150).allMatch(packet -> packet.length == 260 && packet[0] == 0);
    }

    @Test
    void aPacketOfAnotherSizeIsLostAndReservedBitsAreIgnored() {
        List<byte[]> packets = packets(line(true, 800), 256);
        packets.set(30, Arrays.copyOf(packets.get(30), 259));
        packets.set(40, Arrays.copyOf(packets.get(40), 516));
        packets.set(50, Arrays.copyOf(packets.get(50), 4));
        packets.get(60)[0] = 0x07;
        packets.get(60)[1] = (byte) 0xc0;
        packets.get(70)[0] = 0x10;

        receive(packets);

        assertHeard(0, 800, 32);
        assertThat(List.of(Event.TUNNEL_WRONG_SIZE, Event.TUNNEL_MALFORMED, Event.TUNNEL_REMOTE_LOSS))
                .map(tally::get)
                .containsExactly(3L, 1L, 1L);
        assertThat(sent).hasSize(100).allMatch(packet -> packet.length == 260);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "150, 100"})
    void aPeerThatKeepsToAnotherSizeIsFollowed(int before, int dropped) {
        receive(packets(line(true, 4 * before), 128));

        receive(packets(line(true, 2000), 256));

        assertThat(tally.get(Event.TUNNEL_WRONG_SIZE)).isEqualTo(dropped);
        assertThat(sent.get(sent.size() - 1)).hasSize(260);
        assertThat(sentAlarms()).endsWith("0");
    }

    @ParameterizedTest
    @ValueSource(ints = {256, 188})
    void anotherProcessGoesOnWithBothAlignments(int size) {
        List<byte[]> packets = packets(without(line(true, 1000), 0, 77), size);
        receive(packets.subList(0, 51));
        ByteBuffer saved = ByteBuffer.allocate(200);
        tunnel.save(saved);
        int first = ByteBuffer.wrap(sent.get(0)).getInt();
        sent.clear();

        tunnel = tunnel();
        tunnel.resume(saved.flip(), network.now(), (uplink, skipped) -> new Port(TIMESLOT).lose(uplink));
        receive(packets.subList(58, packets.size()));

        assertHeard(1, 1000, 7 * size / 32 + 4);
        assertThat(ByteBuffer.wrap(sent.get(0)).getInt()).isEqualTo((first + 58) & 0xffff);
        byte[] line = sentLine();
        assertThat(IntStream.range(32, line.length)).allMatch(i -> {
            int octet = 58 * size + i;
            return octet % 32 == 0 ? (line[i] & 0x7f) == (octet % 64 == 0 ? 0x1b : 0x5f) : line[i] == octet % 32;
        });
    }
}
