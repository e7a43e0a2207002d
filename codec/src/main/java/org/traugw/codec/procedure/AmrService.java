package org.traugw.codec.procedure;

import org.traugw.codec.Amr;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SpeechTables;

/**
 * AMR's downlink DTX, around its {@link RateControl}. Unlike the older codecs, AMR
 * can tell the phone that a frame is missing, and the phone's decoder then conceals it (TS 26.093 A.6.1.2).
 */
final class AmrService implements Service {
    /** TS 26.091 has the decoder muted well before this many lost frames. */
    private static final int SUBSTITUTED_FRAMES = 16;

    /** A pause without SID updates, which are due every eight frames, is over after this many. */
    private static final int COMFORT_NOISE_FRAMES = 48;

    /** A round trip, and seven steps of 40 ms down the modes (TS 26.102 9.2), with room to spare. */
    private static final int FRAMES_TO_OBEY = 50;

    /** As many as one tunnel packet may bring at once. */
    private static final int MOST_ANSWERS_DUE = 10;

    private static final long[][] HOMING = new long[Amr.MODES][];

    static {
        for (int mode = 0; mode < Amr.MODES; mode++) {
            HOMING[mode] = SpeechTables.frame("amr_homing_" + mode, 0);
        }
    }

    private final RateControl control;
    private int framesAboveRequest;
    private int answersDue;
    private boolean comfortNoise;
    private int missing = COMFORT_NOISE_FRAMES;

    AmrService(RateControl control) {
        this.control = control;
    }

    @Override
    public Outcome uplink(TrafficFrame frame) {
        if (frame.control().valid() && frame.control().downlinkFrameError()) {
            answersDue = Math.min(answersDue + 1, MOST_ANSWERS_DUE);
        }
        return control.uplink(frame) ? Outcome.PASSED : Outcome.OUTSIDE_MODE_SET;
    }

    @Override
    public Outcome downlink(TrafficFrame frame) {
        boolean inSet = control.admit(frame);
        if (!control.options().badFramesDownlink()) {
            replaceTfoClass(frame);
        }
        control.keepPhase(frame);
        Outcome outcome = frame.frameClass().isSpeech() || frame.frameClass().isSid() ? pass(frame) : fill(frame);
        control.label(frame);
        if (answersDue > 0) {
            // Each DFE is answered by a No_Speech frame, on which the BTS finds its sync (TS 48.061 6.9.2.1).
            answersDue--;
            if (frame.frameClass().isSpeech()) {
                frame.setFrameClass(FrameClass.NO_DATA);
                outcome = Outcome.SUBSTITUTED;
            }
        }
        return inSet ? outcome : Outcome.OUTSIDE_MODE_SET;
    }

    /** Four classes go downlink only in TFO (TS 26.093 table 3). Each gives way to one with the same effect. */
    private void replaceTfoClass(TrafficFrame frame) {
        switch (frame.frameClass()) {
            case SPEECH_DEGRADED -> frame.setFrameClass(FrameClass.SPEECH_GOOD);
            case SPEECH_BAD, ONSET -> frame.setFrameClass(FrameClass.NO_DATA);
            case SID_BAD -> {
                // Even a bad SID ends the speech (A.6.1.2), but its mode is no more to be trusted than its other bits.
                boolean speaking = !comfortNoise && missing < SUBSTITUTED_FRAMES;
                frame.setFrameClass(speaking ? FrameClass.SID_FIRST : FrameClass.NO_DATA);
                frame.setMode(Amr.UNKNOWN);
            }
            default -> {}
        }
    }

    private Outcome pass(TrafficFrame frame) {
        // Bad speech does not end a pause (TS 26.093 A.6.1.2).
        comfortNoise = frame.frameClass().isSid() || (comfortNoise && frame.frameClass() == FrameClass.SPEECH_BAD);
        missing = 0;
        boolean above = !comfortNoise && control.isAboveRequest();
        framesAboveRequest = above ? Math.min(framesAboveRequest + 1, FRAMES_TO_OBEY + 1) : 0;
        return framesAboveRequest > FRAMES_TO_OBEY ? Outcome.ABOVE_REQUEST : Outcome.PASSED;
    }

    private Outcome fill(TrafficFrame frame) {
        if (missing < (comfortNoise ? COMFORT_NOISE_FRAMES : SUBSTITUTED_FRAMES)) {
            missing++;
            return comfortNoise ? Outcome.COMFORT_NOISE : Outcome.SUBSTITUTED;
        }
        int mode = control.idle();
        if (control.sendsHomingFrames() && mode != Amr.UNKNOWN) {
            frame.setFrameClass(FrameClass.SPEECH_GOOD);
            Bits.copy(HOMING[mode], frame.bits());
        }
        return Outcome.IDLE;
    }
}
