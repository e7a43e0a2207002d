package org.traugw.codec.procedure;

import java.util.random.RandomGenerator;
import org.traugw.codec.Codec;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SidField;
import org.traugw.codec.internal.SpeechTables;

/**
 * Muting and comfort noise for HR, after the aims of GSM 06.21 and 06.22.
 *
 * <pre>
 * | R0:5 | LPC:28 | interpolation:1 | mode:2 | then, if unvoiced, four times | code:7 | code:7 | GSP0:5 |
 * </pre>
 */
final class HrParameters implements SpeechParameters {
    private static final long[] SILENCE = SpeechTables.frame("hr_silence", 0);
    private static final int ENERGY_BITS = 5;
    private static final int SID_BITS = 33;
    private static final int MODE = 34;
    private static final int[] SUBFRAMES = {36, 55, 74, 93};
    private static final int CODE_BITS = 14;

    /** 4 dB. */
    private static final int MUTING_STEP = 2;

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
        return muteSid(speech);
    }

    @Override
    public void prepareSid(long[] sid) {
        SidField.of(Codec.HR).repair(sid);
    }

    @Override
    public boolean inventSid(long[] speech, long[] sid) {
        Bits.copy(speech, sid);
        prepareSid(sid);
        return true;
    }

    @Override
    public boolean muteSid(long[] sid) {
        long energy = Bits.get(sid, 0, ENERGY_BITS);
        Bits.set(sid, 0, ENERGY_BITS, Math.max(0, energy - MUTING_STEP));
        return energy > 0;
    }

    /** Unvoiced frames with random excitation. The gains are the hangover's, if that was unvoiced too. */
    @Override
    public void comfortNoise(long[] sid, long[] hangover, RandomGenerator random, long[] out) {
        Bits.copy(Bits.get(hangover, MODE, 2) == 0 ? hangover : SILENCE, out);
        Bits.copy(sid, 0, out, 0, SID_BITS);
        for (int subframe : SUBFRAMES) {
            Bits.set(out, subframe, CODE_BITS, random.nextInt());
        }
    }
}
