package org.traugw.codec.procedure;

import java.util.random.RandomGenerator;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SpeechTables;

/**
 * Muting and comfort noise for EFR. GSM 06.61 and 06.62 work inside the decoder, so these only follow their aim: keep
 * the spectrum, let the pitch die away, and lower the gain.
 *
 * <pre>
 * | LSF:38 | then four times | lag:9 or 6 | pitch gain:4 | pulses:35 | fixed codebook gain:5 |
 * </pre>
 */
final class EfrParameters implements SpeechParameters {
    private static final long[] SILENCE = SpeechTables.frame("efr_silence", SpeechTables.SIGNATURE_BITS);

    private static final int[] PITCH_GAINS = {47, 97, 150, 200};
    private static final int PULSES = 4;
    private static final int FIXED_GAIN = 39;

    /** The gain is predicted from earlier ones. Repeated, this index holds the level at that of a quiet room. */
    private static final int LOUDEST_NOISE = 11;

    @Override
    public long[] silence() {
        return SILENCE;
    }

    @Override
    public boolean mute(long[] speech, RandomGenerator random) {
        boolean audible = false;
        for (int subframe : PITCH_GAINS) {
            long pitch = Bits.get(speech, subframe, 4);
            long fixed = Bits.get(speech, subframe + FIXED_GAIN, 5);
            excite(speech, subframe, pitch / 2, fixed * 3 / 4, random);
            audible |= pitch + fixed > 0;
        }
        return audible;
    }

    @Override
    public void prepareSid(long[] sid) {
        // All that matters besides the code word is already in place.
    }

    @Override
    public boolean muteSid(long[] sid) {
        long gain = Bits.get(sid, PITCH_GAINS[0] + FIXED_GAIN, 5);
        for (int subframe : PITCH_GAINS) {
            Bits.set(sid, subframe + FIXED_GAIN, 5, Math.max(0, gain - 2));
        }
        return gain > 0;
    }

    /** A SID's parameters are relative to the hangover, which only a decoder has. So the hangover itself goes on. */
    @Override
    public void comfortNoise(long[] sid, long[] hangover, RandomGenerator random, long[] out) {
        long gain = Math.min(LOUDEST_NOISE, Bits.get(sid, PITCH_GAINS[0] + FIXED_GAIN, 5));
        for (int subframe : PITCH_GAINS) {
            gain = Math.min(gain, Bits.get(hangover, subframe + FIXED_GAIN, 5));
        }
        System.arraycopy(hangover, 0, out, 0, hangover.length);
        for (int subframe : PITCH_GAINS) {
            excite(out, subframe, 0, gain, random);
        }
    }

    private static void excite(long[] bits, int subframe, long pitchGain, long fixedGain, RandomGenerator random) {
        Bits.set(bits, subframe, 4, pitchGain);
        Bits.set(bits, subframe + PULSES, 35, random.nextLong());
        Bits.set(bits, subframe + FIXED_GAIN, 5, fixedGain);
    }
}
