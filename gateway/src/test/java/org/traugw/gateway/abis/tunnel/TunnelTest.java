package org.traugw.gateway.abis.tunnel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

/** The RTP tunnels on a network that loses, reorders and stalls. FR has no CRC to hide behind. */
class TunnelTest {
    private Rig rig;
    private List<byte[]> bts;
    private List<byte[]> mgw;

    /** A timeslot, in hex, whose frames start 25 octets into each 160. */
    private final String timeslot = timeslot();

    private void start(String tunnel) {
        rig = new Rig(tunnel + Rig.call("codec: fr"));
        bts = rig.network.listen(Rig.BTS);
        mgw = rig.network.listen(Rig.MGW);
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private static TrauFrame frame(int number) {
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        new FrameEncoder(Rate.KBIT_16, Direction.UPLINK).encode(Frames.speech(Codec.FR, number), frame);
        return frame;
    }

    private static String timeslot() {
        StringBuilder octets = new StringBuilder("55".repeat(25));
        for (int number = 0; number < 700; number++) {
            String bits = ScriptedBts.bits(frame(number));
            for (int i = 0; i < 320; i += 2) {
                octets.append("159d".charAt(Integer.parseInt(bits.substring(i, i + 2), 2)))
                        .append('5');
            }
        }
        return octets.toString();
    }

    private void inject(int packet, int size, int ssrc, int timestampJump) {
        String payload = timeslot.substring(2 * size * packet, 2 * size * (packet + 1));
        Rtp rtp = new Rtp(false, 99, packet, size * packet - 1000 + timestampJump, ssrc, payload);
        rig.network.inject(rtp.bytes(), Rig.BTS, Rig.TUNNEL);
    }

    private void send(int... packets) {
        for (int packet : packets) {
            inject(packet, 160, 1, 0);
            rig.network.run(20);
        }
    }

    private void sendRange(int from, int to) {
        send(IntStream.range(from, to).toArray());
    }

    /** Returns the numbers of the frames that reached the MGW, each of which must be intact. */
    private List<Integer> arrived() {
        List<Integer> numbers = new ArrayList<>();
        for (byte[] packet : mgw) {
            String payload = Rtp.parse(packet).payload();
            numbers.add(Integer.parseInt(payload.substring(1, 9), 16));
            assertThat(payload).isEqualTo(Frames.payload(Frames.speech(Codec.FR, numbers.get(numbers.size() - 1))));
        }
        return numbers;
    }

    private void assertTimestampsKeepToTheFrames() {
        int origin = Rtp.parse(mgw.get(0)).timestamp();
        assertThat(mgw)
                .map(packet -> (Rtp.parse(packet).timestamp() - origin) / 160)
                .isEqualTo(arrived());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8, 37, 160, 480})
    void theDownlinkHasOneOctetForEachOfTheUplinkInPacketsOfItsSizeAndType(int size) {
        start(Rig.CLEARMODE);
        int packets = 2000 / size;

        for (int packet = 0; packet < packets; packet++) {
            inject(packet, size, 1, 0);
        }
        rig.network.run(1);

        assertThat(arrived()).hasSize((packets * size - 25) / 160);
        List<Rtp> downlink = bts.stream().map(Rtp::parse).toList();
        assertThat(downlink).hasSize(packets);
        for (int i = 0; i < packets; i++) {
            assertThat(downlink.get(i).type()).isEqualTo(99);
            assertThat(downlink.get(i).octets()).hasSize(size);
            assertThat(downlink.get(i).timestamp() - downlink.get(0).timestamp())
                    .isEqualTo(i * size);
        }
    }

    @Test
    void packetSizeAndPayloadTypeCanBeSet() {
        start(Rig.CLEARMODE.replace("}", ", packet-frames: 40, payload-type: 120}"));

        send(0, 1);

        assertThat(bts).map(Rtp::parse).hasSize(8).allMatch(p -> p.type() == 120 && p.octets().length == 40);
    }

    @Test
    void reorderedPacketsArePutBackAndDuplicatesDropped() {
        start(Rig.CLEARMODE);

        send(0, 1, 3, 2, 2, 5, 6, 4, 5, 7);

        assertThat(arrived()).containsExactly(0, 1, 2, 3, 4, 5, 6);
        assertThat(bts).hasSize(8);
        assertThat(rig.metric("dropped_packets_total", "late_or_duplicate")).isEqualTo(2);
    }

    @Test
    void aLostPacketCostsJustTheFramesThatItTouchedAndStillClocksTheDownlink() {
        start(Rig.CLEARMODE);

        send(0, 1, 2, 4, 5, 6, 7, 8, 9);

        assertThat(arrived()).containsExactly(0, 1, 4, 5, 6, 7, 8);
        assertTimestampsKeepToTheFrames();
        assertThat(bts).hasSize(10);
        assertThat(rig.metric("frame_errors_total", "tunnel_loss")).isEqualTo(2);
    }

    @Test
    void aTimerKeepsTheDownlinkGoingWhileTheTunnelIsSilent() {
        start(Rig.CLEARMODE);
        sendRange(0, 50);

        rig.network.run(10_000);
        assertThat(bts).hasSizeBetween(549, 551);
        assertThat(rig.metric("tunnels", "silent")).isOne();
        sendRange(550, 560);

        assertThat(arrived()).endsWith(550, 551, 552, 553, 554, 555, 556, 557, 558);
        assertTimestampsKeepToTheFrames();
        assertThat(bts).hasSize(560);
    }

    @Test
    void aStallAndItsBurstLoseNothing() {
        start(Rig.CLEARMODE);
        sendRange(0, 10);

        rig.network.run(140);
        IntStream.range(10, 17).forEach(packet -> inject(packet, 160, 1, 0));
        sendRange(17, 20);

        assertThat(arrived()).hasSize(19);
        assertThat(bts).hasSize(20);
    }

    @ParameterizedTest(name = "after {0} ms with SSRC {1} and a jump of {2}")
    @CsvSource({"0, 2, 0", "0, 1, 999999", "3000, 1, 0", "700, 1, 0", "300, 1, -4000"})
    void aPeerThatStartsOverIsFollowed(int pause, int ssrc, int timestampJump) {
        start(Rig.CLEARMODE);
        sendRange(0, 50);
        rig.network.run(pause);

        int before = 0;
        for (int packet = 50; packet < 70; packet++) {
            before = packet == 60 ? bts.size() : before;
            inject(packet, 160, ssrc, timestampJump);
            rig.network.run(20);
        }

        assertThat(arrived()).containsSequence(IntStream.range(50, 69).boxed().toList());
        assertThat(bts).hasSize(before + 10);
    }

    @Test
    void straysStrangersAndGarbageAreCountedAndChangeNothing() {
        start(Rig.CLEARMODE);
        send(0, 1);

        inject(2, 160, 1, 30_000);
        rig.network.inject(Rtp.frame(99, 2, "00").bytes(), 4444, Rig.TUNNEL);
        rig.network.inject(new byte[40], Rig.BTS, Rig.TUNNEL);
        rig.network.inject(new byte[9001], Rig.BTS, Rig.TUNNEL);
        send(2, 3);

        assertThat(arrived()).containsExactly(0, 1, 2);
        assertThat(List.of("out_of_window", "unknown_source", "malformed", "oversized"))
                .allMatch(reason -> rig.metric("dropped_packets_total", "tunnel", reason) == 1);
    }

    @Test
    void trauRtpCarriesOneWholeFrameAPacketBothWays() {
        start(Rig.CLEARMODE.replace("clearmode", "trau-rtp, subslot: su16-0"));

        for (int number : new int[] {0, 2, 1, 4, 5, 6, 7, 8}) {
            rig.network.inject(Rtp.frame(96, number, frame(number).toString()).bytes(), Rig.BTS, Rig.TUNNEL);
            rig.network.run(20);
        }

        assertThat(arrived()).containsExactly(0, 1, 2, 4, 5, 6, 7, 8);
        assertTimestampsKeepToTheFrames();
        assertThat(bts)
                .map(Rtp::parse)
                .hasSize(9)
                .allMatch(p -> p.type() == 96 && p.payload().matches("0000f0.{74}"));
    }
}
