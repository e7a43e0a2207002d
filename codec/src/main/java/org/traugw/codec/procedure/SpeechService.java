package org.traugw.codec.procedure;

import java.util.SplittableRandom;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/**
 * The downlink of FR, EFR and HR. Its frames cannot be marked bad, so the TRAU itself plays the receive DTX handler (GSM
 * 06.31, TS 28.062 C.3.2.1.1): it conceals lost speech, and bridges pauses with comfort noise.
 */
final class SpeechService implements Service {
    /** Silence must come within 320 ms (GSM 06.11, 06.61). */
    private static final int SUBSTITUTED_FRAMES = 16;

    /** A SID is due every 24 frames. One lost SID is bridged; the second starts the muting. */
    private static final int SID_LIFETIME = 47;

    private enum State {
        SPEECH,
        COMFORT_NOISE,
        SILENCE
    }

    private final SpeechParameters parameters;
    private final boolean idleFrames;
    private final SplittableRandom random = new SplittableRandom(0x0860);
    private final long[] speech;
    private final long[] validSid = new long[Bits.WORDS];

    /** The SID in force, which fades if no other comes. */
    private final long[] sid = new long[Bits.WORDS];

    private State state = State.SILENCE;
    private int missing;
    private boolean dtxd;
    private boolean hasValidSid;
    private boolean sidIsSendable;

    /** A SID has come since the last speech, though its noise may have faded. */
    private boolean paused;

    SpeechService(SpeechParameters parameters, ServiceOptions options) {
        this.parameters = parameters;
        idleFrames = options.idleSpeechFrames();
        speech = parameters.silence().clone();
    }

    @Override
    public Outcome uplink(TrafficFrame frame) {
        if (frame.control().valid()) {
            dtxd = frame.control().dtxd();
        }
        return Outcome.PASSED;
    }

    @Override
    public Outcome downlink(TrafficFrame frame) {
        FrameClass frameClass = frame.frameClass();
        if (frameClass == FrameClass.SPEECH_GOOD) {
            state = State.SPEECH;
            paused = false;
            missing = 0;
            Bits.copy(frame.bits(), speech);
            parameters.noteSpeech(speech);
            return Outcome.PASSED;
        }
        if (frameClass == FrameClass.IDLE && idleFrames) {
            // An encoder has done the concealing.
            state = State.SILENCE;
            return Outcome.PASSED;
        }
        if (frameClass == FrameClass.SID_UPDATE) {
            Bits.copy(frame.bits(), validSid);
            hasValidSid = true;
            enterPause();
            parameters.prepareSid(validSid);
            Bits.copy(validSid, sid);
            sidIsSendable = true;
            return dtxd ? Outcome.PASSED : comfortNoise(frame);
        }
        if (frameClass.isSid() && (hasValidSid || paused || state == State.SPEECH)) {
            // An invalid SID stands for the last valid one or, failing that, for the hangover (TS 46.031 6.1.2).
            sidIsSendable = hasValidSid || parameters.inventSid(speech, validSid);
            enterPause();
            Bits.copy(validSid, sid);
            return comfortNoise(frame);
        }
        missing = Math.min(missing + 1, 2 * SID_LIFETIME);
        if (!paused) {
            parameters.noteLoss();
        }

        if (state == State.SPEECH && substitute()) {
            emit(FrameClass.SPEECH_GOOD, speech, frame);
            return Outcome.SUBSTITUTED;
        }
        if (state == State.COMFORT_NOISE && (missing <= SID_LIFETIME || parameters.muteSid(sid))) {
            return comfortNoise(frame);
        }
        state = State.SILENCE;
        emit(idleFrames ? FrameClass.IDLE : FrameClass.SPEECH_GOOD, parameters.silence(), frame);
        return Outcome.IDLE;
    }

    /** Turns the last speech frame into the next substitute, and returns false once it has faded away. */
    private boolean substitute() {
        if (missing == 1) {
            parameters.repeat(speech);
            return true;
        }
        return missing <= SUBSTITUTED_FRAMES && parameters.mute(speech, random);
    }

    /** With DTX the BTS picks the SIDs that it needs out of one in every frame; without, it may be sent none. */
    private Outcome comfortNoise(TrafficFrame frame) {
        if (dtxd && sidIsSendable) {
            emit(FrameClass.SID_UPDATE, sid, frame);
        } else {
            frame.setFrameClass(FrameClass.SPEECH_GOOD);
            parameters.comfortNoise(sid, speech, random, frame.bits());
        }
        return Outcome.COMFORT_NOISE;
    }

    private void enterPause() {
        if (!paused) {
            parameters.notePause(validSid);
        }
        paused = true;
        state = State.COMFORT_NOISE;
        missing = 0;
    }

    private static void emit(FrameClass frameClass, long[] bits, TrafficFrame frame) {
        frame.setFrameClass(frameClass);
        Bits.copy(bits, frame.bits());
    }
}
