package org.traugw.codec.procedure;

import java.util.random.RandomGenerator;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SpeechTables;

/**
 * Muting and comfort noise for EFR. GSM 06.61 and 06.62 work inside the decoder, so these only follow their aim: let
 * the spectrum flatten and the pitch die away, and lower the gain.
 *
 * <p>The LSFs and the fixed codebook gain are sent as corrections to a prediction, so repeating them piles them up:
 * repeated LSFs of speech can make a filter that rings near full scale. Substitutes take theirs from the silence
 * frame. The hangover is steady noise, so its last frame can be followed by its first.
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

    /** A pitch gain of 0.9, with which noise cannot swell. */
    private static final int NOISE_PITCH = 9;

    /** The gain is predicted from earlier ones. Repeated, this index holds the level at that of a quiet room. */
    private static final int LOUDEST_GUESS = 11;

    private static final int UNIT_GAIN = 15;
    private static final int HIGHEST_GAIN = 31;
    private static final double STEP_DB = 1.2;

    /** How much of the last four subframes' correction factors, in dB, is added to the next one's gain (GSM 06.60). */
    private static final double PREDICTION_SUM = 0.68 + 0.58 + 0.34 + 0.19;

    /** A background that rises further is sent as speech, so a SID that says more is not believed. */
    private static final double GREATEST_RISE_DB = 12;

    private final EfrHangover hangover = new EfrHangover();

    /** The gain of the first valid SID after the hangover, which describes the hangover itself. */
    private long referenceGain;

    private boolean awaitsReference = true;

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
        if (awaitsReference) {
            referenceGain = fixedGain(sid, 0);
            awaitsReference = false;
        }
    }

    @Override
    public boolean muteSid(long[] sid) {
        long gain = Bits.get(sid, PITCH_GAINS[0] + FIXED_GAIN, 5);
        for (int subframe : PITCH_GAINS) {
            Bits.set(sid, subframe + FIXED_GAIN, 5, Math.max(0, gain - 2));
        }
        return gain > 0;
    }

    /** A SID's LSFs cannot be made without the quantiser's tables. */
    @Override
    public boolean inventSid(long[] speech, long[] sid) {
        Bits.copy(SILENCE, sid);
        Bits.set(sid, PITCH_GAINS[0] + FIXED_GAIN, 5, UNIT_GAIN);
        return false;
    }

    @Override
    public void noteSpeech(long[] speech) {
        hangover.add(speech);
    }

    @Override
    public void noteLoss() {
        hangover.addLost();
    }

    @Override
    public void notePause(long[] sid) {
        if (hangover.endBurst() || awaitsReference) {
            referenceGain = fixedGain(sid, 0);
            awaitsReference = true;
        }
    }

    /**
     * A SID's parameters are relative to the hangover. So the noise is the hangover's own frames over again, with
     * new pulses, and as much louder or quieter as the SID's gain has moved since.
     */
    @Override
    public void comfortNoise(long[] sid, long[] lastSpeech, RandomGenerator random, long[] out) {
        if (hangover.isKnown()) {
            double change = Math.min(GREATEST_RISE_DB, decibels(fixedGain(sid, 0)) - decibels(referenceGain));
            Bits.copy(hangover.nextFrame(), out);
            for (int i = 0; i < PITCH_GAINS.length; i++) {
                // Rounding at random gives steps that are finer than the quantiser's.
                long steps = (long) Math.floor(change / (1 + PREDICTION_SUM) / STEP_DB + random.nextDouble());
                long gain = Math.max(0, Math.min(HIGHEST_GAIN, fixedGain(out, i) + steps));
                excite(out, PITCH_GAINS[i], Math.min(NOISE_PITCH, Bits.get(out, PITCH_GAINS[i], 4)), gain, random);
            }
        } else {
            long gain = Math.min(Math.min(LOUDEST_GUESS, fixedGain(sid, 0)), lowestGain(lastSpeech));
            Bits.copy(SILENCE, out);
            for (int subframe : PITCH_GAINS) {
                excite(out, subframe, 0, gain, random);
            }
        }
    }

    /** Approximates the correction factor of a fixed codebook gain. The three steps at either end are twice as wide. */
    private static double decibels(long gain) {
        return STEP_DB * (gain - UNIT_GAIN + Math.max(0, gain - (HIGHEST_GAIN - 3)) - Math.max(0, 3 - gain));
    }

    private static long fixedGain(long[] bits, int subframe) {
        return Bits.get(bits, PITCH_GAINS[subframe] + FIXED_GAIN, 5);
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
