package org.traugw.codec.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.fixedFrame;
import static org.traugw.codec.BitStrings.padded;
import static org.traugw.codec.Codec.AMR;
import static org.traugw.codec.FrameClass.NO_DATA;
import static org.traugw.codec.FrameClass.SID_UPDATE;
import static org.traugw.codec.FrameClass.SPEECH_GOOD;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Amr;
import org.traugw.codec.BitStrings;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.procedure.Service.Outcome;

class AmrServiceTest {
    private static final ServiceOptions FOUR_MODES = ServiceOptions.DEFAULT.withModeSet(ModeSet.of(0, 2, 4, 7));

    private Service service = Service.of(AMR, FOUR_MODES);
    private TrafficFrame frame = new TrafficFrame();

    private Outcome up(FrameClass frameClass, int mode, int request) {
        frame = BitStrings.amr(frameClass, mode, request, "");
        return service.uplink(frame);
    }

    private Outcome down(FrameClass frameClass, int mode, int request) {
        frame = BitStrings.amr(frameClass, mode, request, "");
        return service.downlink(frame);
    }

    private Outcome nothing() {
        return down(NO_DATA, Amr.UNKNOWN, Amr.UNKNOWN);
    }

    @ParameterizedTest
    @CsvSource({"7, 4, 4", "7, 7, 7", "7, 0, 0", "5, 7, 4"})
    void aModeRequestIsNotIgnoredButCarriedBothWaysUpToTheMaximum(int maxMode, int request, int carried) {
        service = Service.of(AMR, FOUR_MODES.withMaxMode(maxMode));
        for (int stated : new int[] {request, Amr.UNKNOWN}) {
            up(SPEECH_GOOD, 2, stated);
            assertThat(frame.request()).isEqualTo(carried);
            down(SPEECH_GOOD, 2, stated);
            assertThat(frame.request()).isEqualTo(carried);
        }
    }

    @ParameterizedTest
    @CsvSource({"5, 4", "1, 0", "15, 7"})
    void aFarRequestBecomesTheHighestModeNotAboveItAndNoRequestLiftsTheLimit(int request, int sent) {
        down(SPEECH_GOOD, 2, 2);
        down(SPEECH_GOOD, 2, request);
        assertThat(frame.request()).isEqualTo(sent);
    }

    @Test
    void theBtsDoesNotGiveUpOnASilentDownlinkWhichHoldsNoDataInTheInitialMode() {
        assertThat(nothing()).isEqualTo(Outcome.IDLE);
        assertThat(List.of(frame.frameClass(), frame.mode(), frame.request())).isEqualTo(List.of(NO_DATA, 2, 7));
    }

    @Test
    void withoutAConfiguredSetTheBtsTellsTheInitialMode() {
        service = Service.of(AMR, ServiceOptions.DEFAULT);
        up(NO_DATA, 4, 4);
        up(SPEECH_GOOD, 7, 7);
        nothing();
        assertThat(frame.mode()).isEqualTo(4);
    }

    @Test
    void speechOutsideTheSetBecomesNoDataButASidOnlyChangesItsMode() {
        assertThat(up(SPEECH_GOOD, 5, 7)).isEqualTo(Outcome.OUTSIDE_MODE_SET);
        assertThat(frame.frameClass()).isEqualTo(NO_DATA);
        assertThat(down(SPEECH_GOOD, 5, 7)).isEqualTo(Outcome.OUTSIDE_MODE_SET);
        assertThat(List.of(frame.frameClass(), frame.mode())).isEqualTo(List.of(NO_DATA, 2));
        assertThat(down(SID_UPDATE, 5, 7)).isEqualTo(Outcome.PASSED);
        assertThat(List.of(frame.frameClass(), frame.mode())).isEqualTo(List.of(SID_UPDATE, 4));
    }

    @Test
    void aFarEndThatStaysAboveTheRequestIsFlaggedAfterASecondAndStillHeard() {
        up(SPEECH_GOOD, 4, 4);
        assertThat(Stream.generate(() -> down(SPEECH_GOOD, 7, 15)).limit(50)).containsOnly(Outcome.PASSED);
        assertThat(down(SPEECH_GOOD, 7, 15)).isEqualTo(Outcome.ABOVE_REQUEST);
        assertThat(frame.frameClass()).isEqualTo(SPEECH_GOOD);
        assertThat(down(SPEECH_GOOD, 4, 15)).isEqualTo(Outcome.PASSED);
    }

    @ParameterizedTest
    @CsvSource({
        "SPEECH_DEGRADED, SPEECH_GOOD",
        "SPEECH_BAD, NO_DATA",
        "SID_BAD, NO_DATA",
        "SID_FIRST, SID_FIRST",
        "ONSET, NO_DATA"
    })
    void theClassesOfTfoGoDownlinkOnlyOnRequest(FrameClass offered, FrameClass sent) {
        down(offered, 4, 15);
        assertThat(frame.frameClass()).isEqualTo(sent);
        service = Service.of(AMR, FOUR_MODES.withBadFramesDownlink(true));
        down(offered, 4, 15);
        assertThat(frame.frameClass()).isEqualTo(offered);
    }

    /** TS 26.093 A.6.1.2. */
    @Test
    void aBadSidStartsThePauseInTheModeOfTheSpeechAndWithinItSaysNothing() {
        down(SPEECH_GOOD, 4, 15);
        nothing();
        down(FrameClass.SID_BAD, 0, 15);
        assertThat(List.of(frame.frameClass(), frame.mode())).isEqualTo(List.of(FrameClass.SID_FIRST, 4));
        assertThat(nothing()).isEqualTo(Outcome.COMFORT_NOISE);
        down(FrameClass.SID_BAD, 0, 15);
        assertThat(List.of(frame.frameClass(), frame.mode())).isEqualTo(List.of(NO_DATA, 4));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void badSpeechDoesNotEndAPause(boolean badFrames) {
        service = Service.of(AMR, FOUR_MODES.withBadFramesDownlink(badFrames));
        down(SID_UPDATE, 4, 15);
        down(FrameClass.SPEECH_BAD, 4, 15);
        assertThat(nothing()).isEqualTo(Outcome.COMFORT_NOISE);
    }

    @ParameterizedTest
    @CsvSource({"SPEECH_GOOD, SUBSTITUTED, 16", "SID_FIRST, COMFORT_NOISE, 48", "SID_UPDATE, COMFORT_NOISE, 48"})
    void aGapIsNoDataInTheModeLastUsed(FrameClass last, Outcome outcome, int frames) {
        down(last, 4, 15);
        for (int i = 0; i < 60; i++) {
            assertThat(nothing()).isEqualTo(i < frames ? outcome : Outcome.IDLE);
            assertThat(List.of(frame.frameClass(), frame.mode())).isEqualTo(List.of(NO_DATA, 4));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void holdCanBeFilledWithTheHomingFrameOfTheRequestedMode(int mode) {
        service = Service.of(AMR, ServiceOptions.DEFAULT.withHomingFrames(true));
        up(NO_DATA, 0, mode);
        nothing();
        assertThat(List.of(frame.frameClass(), frame.mode())).isEqualTo(List.of(SPEECH_GOOD, mode));
        assertThat(padded(BitStrings.of(frame, Amr.speechBits(mode))))
                .isEqualTo(fixedFrame("amr_homing_" + mode + "_oa").substring(16));
    }
}
