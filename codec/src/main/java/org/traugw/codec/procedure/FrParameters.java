package org.traugw.codec.procedure;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SpeechTables;

/**
 * FR's muting (GSM 06.11 clause 6) and comfort noise (GSM 06.12 clause 6).
 *
 * <pre>
 * | LARc:36 | then four times | Nc:7 | bc:2 | Mc:2 | Xmaxc:6 | 13 pulses of 3 |
 * </pre>
 */
final class FrParameters implements SpeechParameters {
    private static final long[] SILENCE = SpeechTables.frame("fr_silence", SpeechTables.SIGNATURE_BITS);

    private static final int LAR_BITS = 36;
    private static final int[] SUBFRAMES = {36, 92, 148, 204};
    private static final int BC = 7;
    private static final int MC = 9;
    private static final int XMAXC = 11;
    private static final int PULSES = 17;
    private static final int MUTING_STEP = 4;

    @Override
    public long[] silence() {
        return SILENCE;
    }

    @Override
    public void repeat(long[] speech) {
        // The first lost frame is the last good one, unchanged.
    }

    @Override
    public boolean mute(long[] speech, RandomGenerator random) {
        for (int subframe : SUBFRAMES) {
            // At bc = 3 the long-term predictor has a gain of 1, and rings on however low Xmaxc gets.
            Bits.set(speech, subframe + BC, 2, Math.min(2, Bits.get(speech, subframe + BC, 2)));
            Bits.set(speech, subframe + MC, 2, random.nextInt(4));
        }
        return muteSid(speech);
    }

    @Override
    public void prepareSid(long[] sid) {
        long lar = Bits.get(sid, 0, LAR_BITS);
        long amplitude = Bits.get(sid, SUBFRAMES[3] + XMAXC, 6);
        Arrays.fill(sid, 0);
        Bits.set(sid, 0, LAR_BITS, lar);
        for (int subframe : SUBFRAMES) {
            Bits.set(sid, subframe + XMAXC, 6, amplitude);
        }
    }

    @Override
    public boolean inventSid(long[] speech, long[] sid) {
        long amplitudes = 0;
        for (int subframe : SUBFRAMES) {
            amplitudes += Bits.get(speech, subframe + XMAXC, 6);
        }
        Bits.copy(speech, sid);
        Bits.set(sid, SUBFRAMES[3] + XMAXC, 6, (amplitudes + 2) / SUBFRAMES.length);
        prepareSid(sid);
        return true;
    }

    @Override
    public boolean muteSid(long[] sid) {
        boolean audible = false;
        for (int subframe : SUBFRAMES) {
            long amplitude = Bits.get(sid, subframe + XMAXC, 6);
            Bits.set(sid, subframe + XMAXC, 6, Math.max(0, amplitude - MUTING_STEP));
            audible |= amplitude > 0;
        }
        return audible;
    }

    @Override
    public void comfortNoise(long[] sid, long[] hangover, RandomGenerator random, long[] out) {
        Bits.copy(sid, out);
        for (int i = 0; i < SUBFRAMES.length; i++) {
            Bits.set(out, SUBFRAMES[i], 7, i % 2 == 0 ? 40 : 120);
            Bits.set(out, SUBFRAMES[i] + MC, 2, random.nextInt(4));
            for (int pulse = 0; pulse < 13; pulse++) {
                Bits.set(out, SUBFRAMES[i] + PULSES + 3 * pulse, 3, random.nextInt(1, 7));
            }
        }
    }
}
