package org.traugw.codec.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Control;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.procedure.TimeAlignment.State;

/** GSM 08.60 4.6.1 and 4.9.1.2. Shifts count steps of 125 µs. */
class TimeAlignmentTest {
    private final Control up = new TrafficFrame().control();
    private final Control down = new TrafficFrame().control();
    private TimeAlignment alignment = new TimeAlignment(0);
    private boolean inverted;

    /** Plays one frame each way, and returns the shift made. */
    private int frame(int code, int extension) {
        up.setValid(true);
        up.setTimeAlignment(code);
        up.setTimeAlignmentExtension(extension);
        alignment.uplink(up, true);
        inverted = alignment.invertsPhase();
        return alignment.downlink(down);
    }

    private List<Integer> shifts(int frames, IntUnaryOperator code) {
        return IntStream.range(0, frames)
                .map(i -> frame(code.applyAsInt(i), 0))
                .filter(shift -> shift != 0)
                .boxed()
                .toList();
    }

    private void settle() {
        assertThat(shifts(20, i -> 0)).isEmpty();
        assertThat(alignment.state()).isEqualTo(State.STATIC);
    }

    @Test
    void theInitialStateMakesEveryDelayInFullAndNeverAdvances() {
        for (int code = 0; code < 64; code++) {
            alignment = new TimeAlignment(0);
            int obeyed = code == 63 ? 39 : code;
            assertThat(frame(code, 0)).as("code %d", code).isEqualTo(obeyed <= 39 ? 4 * obeyed : code == 62 ? 2 : 0);
            assertThat(down.timeAlignment()).isEqualTo(obeyed <= 39 || code >= 61 ? obeyed : 0);
            assertThat(frame(0, 0)).isZero();
            assertThat(down.timeAlignment()).isZero();
        }
    }

    @Test
    void theStaticStateMovesBy250MicrosecondsAtMost() {
        for (int code = 0; code < 64; code++) {
            settle();
            boolean delay = (code >= 1 && code <= 39) || code == 62;
            assertThat(frame(code, 0)).as("code %d", code).isEqualTo(delay ? 2 : code == 63 ? -2 : 0);
            assertThat(down.timeAlignment()).isEqualTo(delay ? 62 : code >= 61 ? code : 0);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0, 1, 1, 1",
        "0, 2, 2, 2",
        "0, 3, 3, 2",
        "5, 3, 23, 2",
        "39, 1, 157, 2",
        "39, 2, 158, -2",
        "39, 3, 159, -1"
    })
    void theExtensionAddsStepsOf125Microseconds(int code, int extension, int initialShift, int staticShift) {
        assertThat(frame(code, extension)).isEqualTo(initialShift);
        assertThat(List.of(down.timeAlignment(), down.timeAlignmentExtension())).containsExactly(code, extension);
        settle();
        assertThat(frame(code, extension)).isEqualTo(staticShift);
    }

    @Test
    void theExtensionCountsOnlyBesideAPlainDelayCode() {
        assertThat(frame(40, 3)).isZero();
        assertThat(frame(62, 3)).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10})
    void waitsThreeFramesAndTheRoundTripAfterAnAdjustment(int roundTrip) {
        alignment = new TimeAlignment(roundTrip);
        assertThat(shifts(1 + 3 + roundTrip, i -> 10)).containsExactly(40);
        assertThat(shifts(6, i -> 20)).containsExactly(80);
    }

    @ParameterizedTest
    @CsvSource({"62, 62, STATIC", "62, 1, INITIAL", "1, 62, INITIAL"})
    void twoSmallAdjustmentsInARowEndTheInitialState(int first, int second, State expected) {
        frame(first, 0);
        assertThat(alignment.state()).isEqualTo(State.INITIAL);
        assertThat(shifts(8, i -> second)).hasSize(1);
        assertThat(alignment.state()).isEqualTo(expected);
    }

    @Test
    void aBtsThatHasNotYetSeenTheDownlinkDoesNotEndTheInitialState() {
        alignment = new TimeAlignment(10);
        assertThat(shifts(14, i -> i < 13 ? 0 : 30)).containsExactly(120);
    }

    @Test
    void damagedControlBitsOrderNothing() {
        up.setTimeAlignment(20);
        up.setPhaseAlignment(true);
        alignment.uplink(up, true);
        assertThat(alignment.invertsPhase()).isFalse();
        assertThat(alignment.downlink(down)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"8, false", "-8, false", "9, true", "-9, true"})
    void anUplinkJumpOfMoreThanAMillisecondIsAHandover(int steps, boolean handover) {
        settle();
        assertThat(alignment.uplinkMoved(steps)).isEqualTo(handover);
        assertThat(frame(20, 0)).isEqualTo(handover ? 80 : 2);
    }

    @Test
    void anOrderThatNeverChangesIsAbandonedUntilItDoes() {
        assertThat(shifts(1000, i -> 38 + i / 3 % 2)).hasSizeBetween(1, 3);
        assertThat(alignment.state()).isEqualTo(State.ABANDONED);
        assertThat(frame(63, 0)).isEqualTo(-2);
        assertThat(alignment.state()).isEqualTo(State.STATIC);

        assertThat(shifts(2000, i -> 63)).hasSizeLessThanOrEqualTo(80);
        assertThat(alignment.state()).isEqualTo(State.ABANDONED);
    }

    @Test
    void aDriftingClockIsFollowedForEver() {
        settle();
        assertThat(shifts(6000, i -> i % 20 == 0 ? 63 : 0)).hasSize(300);
    }

    @ParameterizedTest
    @CsvSource({
        "61, false, true, 0",
        "0, true, true, 0",
        "7, true, true, 28",
        "62, true, false, 2",
        "56, true, false, 0"
    })
    void pacOrPabInvertsThePhaseOnceThoughTheOrderIsRepeated(int code, boolean pab, boolean inverts, int shift) {
        up.setPhaseAlignment(pab);
        assertThat(frame(code, 0)).isEqualTo(shift);
        assertThat(inverted).isEqualTo(inverts);
        for (int i = 0; i < 3; i++) {
            frame(code, 0);
            assertThat(inverted).isFalse();
        }
    }

    @Test
    void thePacCodeMeansNothingOutsideAmr() {
        up.setValid(true);
        up.setTimeAlignment(61);
        alignment.uplink(up, false);
        assertThat(alignment.invertsPhase()).isFalse();
    }

    /** The BTS wants a delay of {@code wanted}, and sees each shift a round trip after the frame that follows it. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5, 10})
    void aClosedLoopSettlesWithin250MicrosecondsInTwoSecondsFromEveryPhase(int roundTrip) {
        for (int wanted = 0; wanted < 160; wanted++) {
            alignment = new TimeAlignment(roundTrip);
            int[] made = new int[300];
            int error = wanted;
            for (int i = 0; i < made.length; i++) {
                int seen = i - roundTrip - 3;
                error = Math.floorMod(error - (seen < 0 ? 0 : made[seen]), 160);
                made[i] = frame(
                        seen < 0 || error < 2 || error == 159 ? 0 : error < 4 ? 62 : error == 158 ? 63 : error / 4, 0);
            }
            assertThat(error).as("from %d", wanted).isIn(159, 0, 1);
            assertThat(Arrays.copyOfRange(made, 100 - roundTrip - 3, 300)).containsOnly(0);
            assertThat(alignment.state()).isEqualTo(State.STATIC);
        }
    }
}
