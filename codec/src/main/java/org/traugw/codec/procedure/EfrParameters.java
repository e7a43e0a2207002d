package org.traugw.codec.procedure;

import java.util.random.RandomGenerator;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SpeechTables;

/**
 * Muting and comfort noise for EFR. GSM 06.61 and 06.62 work inside the decoder, so these only follow their aim: let
 * the spectrum flatten and the pitch die away, and lower the gain.
 *
 * <p>The LSFs and the fixed codebook gain are sent as corrections to a prediction, so repeating them piles them up:
 * repeated LSFs can make a filter that rings near full scale. Made-up frames take theirs from the silence frame.
 *
 * <pre>
 * | LSF:38 | then four times | lag:9 or 6 | pitch gain:4 | pulses:35 | fixed codebook gain:5 |
 * </pre>
 */
final class EfrParameters implements SpeechParameters {
    private static final long[] SILENCE = SpeechTables.frame("efr_silence", SpeechTables.SIGNATURE_BITS);

    private static final int LSF_BITS = 38;
    private static final int[] PITCH_GAINS = {47, 97, 150, 200};
    private static final int PULSES = 4;
    private static final int FIXED_GAIN = 39;

    /** A pitch gain of 0.8. The highest indexes amplify. */
    private static final int DECAYING_PITCH = 7;

    /** The gain is predicted from earlier ones. Repeated, this index holds the level at that of a quiet room. */
    private static final int LOUDEST_NOISE = 11;

    @Override
    public long[] silence() {
        return SILENCE;
    }

    @Override
    public void repeat(long[] speech) {
        Bits.copy(SILENCE, 0, speech, 0, LSF_BITS);
        long gain = lowestGain(speech);
        for (int subframe : PITCH_GAINS) {
            Bits.set(speech, subframe, 4, Math.min(DECAYING_PITCH, Bits.get(speech, subframe, 4)));
            Bits.set(speech, subframe + FIXED_GAIN, 5, gain);
        }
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

    /** A SID's parameters are relative to the hangover, which only a decoder has. So the hangover sets the level. */
    @Override
    public void comfortNoise(long[] sid, long[] hangover, RandomGenerator random, long[] out) {
        long gain = Math.min(LOUDEST_NOISE, Bits.get(sid, PITCH_GAINS[0] + FIXED_GAIN, 5));
        gain = Math.min(gain, lowestGain(hangover));
        Bits.copy(SILENCE, out);
        for (int subframe : PITCH_GAINS) {
            excite(out, subframe, 0, gain, random);
        }
    }

    private static long lowestGain(long[] speech) {
        long gain = Long.MAX_VALUE;
        for (int subframe : PITCH_GAINS) {
            gain = Math.min(gain, Bits.get(speech, subframe + FIXED_GAIN, 5));
        }
        return gain;
    }

    private static void excite(long[] bits, int subframe, long pitchGain, long fixedGain, RandomGenerator random) {
        Bits.set(bits, subframe, 4, pitchGain);
        Bits.set(bits, subframe + PULSES, 35, random.nextLong());
        Bits.set(bits, subframe + FIXED_GAIN, 5, fixedGain);
    }
}
