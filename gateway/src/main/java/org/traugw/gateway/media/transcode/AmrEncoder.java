package org.traugw.gateway.media.transcode;

import org.traugw.codec.Amr;

/**
 * The library's AMR encoder, with DTX that can be turned on and off. The library is told only when it starts, and the
 * phone's decoder would not start afresh with it. So a change waits for a pause, before which it makes no difference,
 * and the new encoder first hears the last frames again, which brings its predictors close to the decoder's.
 */
final class AmrEncoder implements SpeechEncoder.Core {
    /** Fewer than the hangover that follows a start, or SID_FIRST could fall among them (TS 26.093 A.5.1.1). */
    private static final int REPLAYED_FRAMES = 6;

    /** The library may find pauses where our detector finds none, so DTX waits no more than 5 s. */
    private static final int LONGEST_WAIT = 250;

    private boolean dtx;
    private final NativeState state =
            new NativeState(() -> Opencore.Encoder_Interface_init(dtx ? 1 : 0), Opencore::Encoder_Interface_exit);
    private final VoiceDetector detector = new VoiceDetector();
    private final short[][] sounds = new short[REPLAYED_FRAMES][SpeechDecoder.SAMPLES];
    private final int[] modes = new int[REPLAYED_FRAMES];
    private final short[] scratch = new short[SpeechDecoder.SAMPLES];
    private long frames;
    private int waited;
    private int withoutVoice;

    /** Encodes 20 ms in the storage format of RFC 4867, and returns the length. */
    @Override
    public int encode(short[] pcm, int mode, boolean withDtx, byte[] out) {
        boolean starting = withDtx && !dtx;
        withoutVoice = detector.hears(pcm, starting) ? 0 : withoutVoice + 1;
        waited = starting ? waited + 1 : 0;
        // The replayed frames count toward the hangover, so they must all be background.
        if (starting && (withoutVoice > REPLAYED_FRAMES || frames == 0 || waited > LONGEST_WAIT)) {
            restart(true, out);
        }
        int length = run(pcm, mode, out);
        int frameType = (out[0] >> 3) & 15;
        if (!withDtx && frameType > Amr.HIGHEST_MODE) {
            restart(false, out);
            length = run(pcm, mode, out);
        }
        int slot = (int) (frames++ % REPLAYED_FRAMES);
        System.arraycopy(pcm, 0, sounds[slot], 0, pcm.length);
        modes[slot] = mode;
        return length;
    }

    private void restart(boolean withDtx, byte[] discarded) {
        dtx = withDtx;
        state.close();
        for (long frame = Math.max(0, frames - REPLAYED_FRAMES); frame < frames; frame++) {
            int slot = (int) (frame % REPLAYED_FRAMES);
            run(sounds[slot], modes[slot], discarded);
        }
    }

    /** The library changes the samples, so it gets a copy. */
    private int run(short[] pcm, int mode, byte[] out) {
        System.arraycopy(pcm, 0, scratch, 0, scratch.length);
        return Opencore.Encoder_Interface_Encode(state.get(), mode, scratch, out, 0);
    }

    @Override
    public void close() {
        state.close();
    }
}
