package org.traugw.gateway.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

class JitterBufferTest {
    private static final int NONE = -1;

    private final Tally tally = new Tally();
    private final JitterBuffer buffer = new JitterBuffer(PlayoutLimits.DEFAULT, tally);
    private final List<Integer> played = new ArrayList<>();

    private void put(Rtp header, int... numbers) {
        RtpPacket packet = new RtpPacket();
        packet.wrap(header.bytes(), RtpPacket.HEADER);
        for (int i = 0; i < numbers.length; i++) {
            buffer.put(packet, Frames.speech(Codec.FR, numbers[i]), i, numbers.length);
        }
    }

    private void put(int number) {
        put(Rtp.frame(3, number, ""), number);
    }

    private void take(int times) {
        for (int i = 0; i < times; i++) {
            TrafficFrame frame = new TrafficFrame();
            played.add(buffer.take(frame) ? Frames.number(frame) : NONE);
        }
    }

    private void flow(int from, int to) {
        for (int number = from; number < to; number++) {
            put(number);
            take(1);
        }
    }

    private List<Integer> speech() {
        return played.stream().filter(number -> number != NONE).toList();
    }

    private static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }

    @Test
    void aSteadyStreamIsPlayedOneFrameLateThroughBothWraps() {
        flow(0, 1000);

        assertThat(played.subList(1, 1000)).isEqualTo(range(0, 999));
        assertThat(tally.snapshot()).isEmpty();
    }

    @Test
    void reorderingIsUndoneDuplicatesAreDroppedAndALossLeavesItsGap() {
        for (int number : new int[] {0, 2, 1, 2, 4}) {
            put(number);
        }
        take(6);
        put(1);

        assertThat(played).containsExactly(NONE, 0, 1, 2, NONE, 4);
        assertThat(tally.get(Event.DOWNLINK_DUPLICATE)).isEqualTo(2);
    }

    @Test
    void aFrameThatIsOvertakenAndTooLateMakesTheBufferGrow() {
        flow(0, 10);
        take(1);
        flow(11, 13);
        put(10);
        flow(13, 20);

        assertThat(tally.get(Event.DOWNLINK_LATE)).isOne();
        assertThat(buffer.depth()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"5", "25", "100"})
    void theDelayComesBackDownAfterAStall(int frames) {
        flow(0, 100);
        take(frames);
        range(100, 100 + frames).forEach(this::put);
        assertThat(buffer.depth()).isLessThanOrEqualTo(11);

        flow(100 + frames, 450 + frames);

        assertThat(buffer.depth()).isLessThanOrEqualTo(2);
        assertThat(speech()).isSorted().doesNotHaveDuplicates();
        assertThat(speech().size() + buffer.depth() + tally.get(Event.DOWNLINK_SLIP))
                .isEqualTo(450 + frames);
    }

    @ParameterizedTest(name = "SSRC {0}, sequence by {1}, timestamp by {2}")
    @CsvSource({"7, 5000, 123456789", "24301, 0, 80000", "24301, 0, -80000", "24301, 0, -480", "24301, -9000, -7777"})
    void aNewSourceOrTimeBaseLosesNoFrame(int ssrc, int sequenceJump, int timestampJump) {
        flow(0, 100);
        for (int number = 100; number < 200; number++) {
            Rtp old = Rtp.frame(3, number, "");
            put(new Rtp(false, 3, old.sequence() + sequenceJump, old.timestamp() + timestampJump, ssrc, ""), number);
            take(1);
        }

        assertThat(played.subList(1, 200)).isEqualTo(range(0, 199));
        assertThat(tally.get(Event.BUFFER_RESTARTED)).isOne();
    }

    @Test
    void aSenderThatStartsOverWithTheSameNumbersIsFollowed() {
        flow(0, 40);
        played.clear();
        flow(0, 40);

        assertThat(speech()).containsSequence(range(10, 39));
    }

    @Test
    void anOvertakenFrameIsStillPlayedIfNoLaterOneHasBeen() {
        flow(0, 10);
        take(2);
        put(11);
        put(10);
        take(2);

        assertThat(speech()).isEqualTo(range(0, 12));
    }

    @Test
    void anUnmarkedGapInEvenTimestampsShows() {
        flow(0, 10);
        take(1);
        put(new Rtp(false, 3, 0xfff0 + 10, 160 * (11 - 25), 0x5eed, ""), 11);
        take(2);

        assertThat(played).endsWith(9, NONE, 11);
    }

    @Test
    void redundantFramesAreKnownThoughTheirTimestampsAreALittleOff() {
        put(0);
        for (int number = 1; number < 50; number++) {
            take(1);
            if (number % 10 != 5) {
                int timestamp = 160 * (number - 26) + number * 17 % 40;
                put(new Rtp(false, 3, 0xfff0 + number, timestamp, 0x5eed, ""), number - 1, number);
            }
        }

        assertThat(played.subList(1, 49)).isEqualTo(range(0, 48));
    }

    @Test
    void redundantFramesMendALoss() {
        put(0);
        for (int number = 1; number < 50; number++) {
            take(1);
            if (number % 10 != 5) {
                put(new Rtp(false, 3, 0xfff0 + number, 160 * (number - 26), 0x5eed, ""), number - 1, number);
            }
        }

        assertThat(played.subList(1, 49)).isEqualTo(range(0, 48));
    }

    @ParameterizedTest
    @CsvSource({"1", "-1"})
    void driftSlipsInThePauses(int direction) {
        // Talkspurts of 2 s between pauses of 1 s, and a clock that gains or loses a frame every 10 s.
        for (int number = 0; number < 15_000; number++) {
            if (number % 150 < 100) {
                put(number);
            }
            take(number % 500 == 499 ? 1 + direction : 1);
            assertThat(buffer.depth()).isLessThanOrEqualTo(3);
        }

        assertThat(speech()).hasSize(10_000);
        for (int i = 1; i < played.size(); i++) {
            if (played.get(i) % 150 > 0) {
                assertThat(played.get(i - 1)).as("within a talkspurt").isEqualTo(played.get(i) - 1);
            }
        }
    }
}
