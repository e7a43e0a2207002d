package org.traugw.codec.procedure;

import java.util.random.RandomGenerator;

/** What can be done to the encoded parameters of a speech codec without decoding them. Methods work in place. */
interface SpeechParameters {
    /** Returns a speech frame that decodes to silence. */
    long[] silence();

    /** Makes a speech frame fit to be played a second time. */
    void repeat(long[] speech);

    /** Makes a speech frame quieter, and unlike its last playing. Returns false if it was as quiet as can be. */
    boolean mute(long[] speech, RandomGenerator random);

    /** Makes a valid SID ready to be repeated. */
    void prepareSid(long[] sid);

    /** Makes a SID out of a frame of background noise. Returns false if it serves only for {@link #comfortNoise}. */
    boolean inventSid(long[] speech, long[] sid);

    /** Makes a SID quieter. Returns false if it was as quiet as can be. */
    boolean muteSid(long[] sid);

    /**
     * Makes a speech frame that sounds like the comfort noise that a SID describes.
     *
     * @param hangover the last speech frame before the pause, which holds background noise
     */
    void comfortNoise(long[] sid, long[] hangover, RandomGenerator random, long[] out);

    /** Notes a good speech frame. This and what follows are for a codec whose frames depend on earlier ones. */
    default void noteSpeech(long[] speech) {}

    /** Notes that a frame was lost outside a pause. */
    default void noteLoss() {}

    /** Notes the start of a pause, and the SID that is in force until a valid one comes. */
    default void notePause(long[] sid) {}
}
