package org.traugw.codec.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.frame.FrameSync.Event;

class SupervisionTest {
    private final Supervision supervision = new Supervision();

    /**
     * Plays steps, each a letter and a count: F a sound frame, C one with a bad CRC, O an O&amp;M frame, E a framing
     * error, L the loss of synchronisation, S searching, I the idle pattern, M missing, R release.
     */
    private void play(String script) {
        for (String step : script.split(" ", -1)) {
            for (int i = step.length() == 1 ? 1 : Integer.parseInt(step.substring(1)); i > 0; i--) {
                switch (step.charAt(0)) {
                    case 'F' -> supervision.frame(false, true);
                    case 'C' -> supervision.frame(true, true);
                    case 'O' -> supervision.frame(false, false);
                    case 'E' -> supervision.noFrame(Event.FRAMING_ERROR, false);
                    case 'L' -> supervision.noFrame(Event.SYNC_LOST, false);
                    case 'S' -> supervision.noFrame(Event.SEARCHING, false);
                    case 'I' -> supervision.noFrame(Event.SEARCHING, true);
                    case 'M' -> supervision.noFrame(Event.MISSING, true);
                    default -> supervision.release();
                }
            }
        }
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "only a sound frame of a service allocates, S100 C O, IDLE",
        "the first frame allocates, S F, ACTIVE",
        "two framing errors change nothing, F E2, ACTIVE",
        "Tsync runs for a second, F E2 L S49, SYNC_LOST",
        "then the alarm starts, F E2 L S50, ALARM",
        "a frame resets Tsync, F E2 L S49 F E2 L S49, SYNC_LOST",
        "the idle pattern waits for Tsync, F E2 L I49, SYNC_LOST",
        "and then releases without an alarm, F E2 L S10 I S39, IDLE",
        "an earlier idle pattern is forgotten, F E2 L I F E2 L S50, ALARM",
        "a frame ends the alarm, F E2 L S60 F, ACTIVE",
        "so does the idle pattern, F E2 L S60 I, IDLE",
        "and so do ten seconds, F E2 L S550, IDLE",
        "a gap in the tunnel is no loss of synchronisation, F M1499, ACTIVE",
        "but half a minute ends the call, F M1500, IDLE",
        "a looped frame releases at once, F R, IDLE"
    })
    void followsTheLifeOfACall(String rule, String script, Supervision.State expected) {
        play(script);
        assertThat(supervision.state()).as(rule).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "F, false, false",
        "F C, true, true",
        "F E, true, true",
        "F M, true, true",
        "F E F, true, false",
        "C S F, false, false",
        "F C R F, false, false"
    })
    void theUplinkErrorBitIsNotInvertedAndNoErrorGoesUnreported(String script, boolean first, boolean second) {
        play(script);
        assertThat(supervision.takeUplinkFrameError()).isEqualTo(first);
        assertThat(supervision.takeUplinkFrameError()).isEqualTo(second);
    }
}
