package org.traugw.codec.procedure;

import org.traugw.codec.Amr;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SpeechTables;

/**
 * AMR: maximum rate control (TS 48.060 3.5.1.2.1, notes 2 and 3) and the downlink's DTX. Unlike the older codecs, AMR
 * can tell the phone that a frame is missing, and the phone's decoder then conceals it (TS 26.093 A.6.1.2).
 */
final class AmrService implements Service {
    /** TS 26.091 has the decoder muted well before this many lost frames. */
    private static final int SUBSTITUTED_FRAMES = 16;

    /** A pause without SID updates, which are due every eight frames, is over after this many. */
    private static final int COMFORT_NOISE_FRAMES = 48;

    /** A round trip, and seven steps of 40 ms down the modes (TS 26.102 9.2), with room to spare. */
    private static final int FRAMES_TO_OBEY = 50;

    /** At 8 kbit/s, the modes above have synchronisation patterns that are hard to find. */
    private static final int HIGHEST_FINDABLE_MODE = 2;

    private static final long[][] HOMING = new long[Amr.MODES][];

    static {
        for (int mode = 0; mode < Amr.MODES; mode++) {
            HOMING[mode] = SpeechTables.frame("amr_homing_" + mode, 0);
        }
    }

    private final ServiceOptions options;
    private final ModeSet modes;

    private int btsRequest = Amr.UNKNOWN;
    private int farRequest;
    private int downlinkMode;
    private int framesAboveRequest;

    private boolean btsOutOfSync;
    private boolean comfortNoise;
    private int missing = COMFORT_NOISE_FRAMES;

    AmrService(ServiceOptions options) {
        this.options = options;
        modes = options.modeSet();
        farRequest = limit(Amr.HIGHEST_MODE);
        downlinkMode = modes.initialMode();
    }

    @Override
    public Outcome uplink(TrafficFrame frame) {
        if (Amr.isMode(frame.request())) {
            btsRequest = limit(frame.request());
        }
        frame.setRequest(btsRequest);
        if (frame.control().valid()) {
            btsOutOfSync = frame.control().downlinkFrameError();
        }
        if (downlinkMode == Amr.UNKNOWN && frame.mode() != Amr.UNKNOWN) {
            // The set is the BTS's secret, but it opens in the initial codec mode (GSM 08.60 4.6.1.3).
            downlinkMode = limit(frame.mode());
        }
        return keepToModeSet(frame) ? Outcome.PASSED : Outcome.OUTSIDE_MODE_SET;
    }

    @Override
    public Outcome downlink(TrafficFrame frame) {
        // A request outside the set is ignored (RFC 4867 4.3.1).
        if (frame.request() == Amr.NO_REQUEST || modes.contains(frame.request())) {
            farRequest = limit(frame.request());
        }
        frame.setRequest(farRequest);

        boolean inSet = keepToModeSet(frame);
        if (!options.badFramesDownlink()) {
            switch (frame.frameClass()) {
                case SPEECH_DEGRADED -> frame.setFrameClass(FrameClass.SPEECH_GOOD);
                case SPEECH_BAD, SID_BAD -> frame.setFrameClass(FrameClass.NO_DATA);
                default -> {}
            }
        }
        Outcome outcome = frame.frameClass().isSpeech() || frame.frameClass().isSid() ? pass(frame) : fill(frame);
        frame.setMode(downlinkMode == Amr.UNKNOWN ? modes.lowest() : downlinkMode);
        if (btsOutOfSync && frame.frameClass().isSpeech() && frame.mode() > HIGHEST_FINDABLE_MODE) {
            frame.setFrameClass(FrameClass.NO_DATA);
            return Outcome.SUBSTITUTED;
        }
        return inSet ? outcome : Outcome.OUTSIDE_MODE_SET;
    }

    private Outcome pass(TrafficFrame frame) {
        downlinkMode = frame.mode();
        comfortNoise = frame.frameClass().isSid();
        missing = 0;
        boolean above = !comfortNoise && btsRequest != Amr.UNKNOWN && downlinkMode > btsRequest;
        framesAboveRequest = above ? Math.min(framesAboveRequest + 1, FRAMES_TO_OBEY + 1) : 0;
        return framesAboveRequest > FRAMES_TO_OBEY ? Outcome.ABOVE_REQUEST : Outcome.PASSED;
    }

    private Outcome fill(TrafficFrame frame) {
        if (missing < (comfortNoise ? COMFORT_NOISE_FRAMES : SUBSTITUTED_FRAMES)) {
            missing++;
            return comfortNoise ? Outcome.COMFORT_NOISE : Outcome.SUBSTITUTED;
        }
        if (options.homingFrames() && btsRequest != Amr.UNKNOWN) {
            downlinkMode = btsRequest;
            frame.setFrameClass(FrameClass.SPEECH_GOOD);
            Bits.copy(HOMING[downlinkMode], frame.bits());
        }
        return Outcome.IDLE;
    }

    /** Replaces speech in a mode that may not pass, and returns false if it did. A SID only needs another label. */
    private boolean keepToModeSet(TrafficFrame frame) {
        if (frame.mode() == Amr.UNKNOWN || modes.contains(frame.mode())) {
            return true;
        }
        frame.setMode(modes.atMost(frame.mode()));
        if (!frame.frameClass().isSpeech()) {
            return true;
        }
        frame.setFrameClass(FrameClass.NO_DATA);
        return false;
    }

    private int limit(int request) {
        return modes.atMost(Math.min(request, options.maxMode()));
    }
}
