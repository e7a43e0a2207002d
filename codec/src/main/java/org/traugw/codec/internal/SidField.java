package org.traugw.codec.internal;

import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;

/** The bits that mark a frame as a silence descriptor by all having one value (GSM 06.31 and 06.81, 6.1.1). */
public final class SidField {
    private static final SidField FR = new SidField(SpeechTables.blockBits("fr_sid_field"), 0);
    private static final SidField EFR = new SidField(SpeechTables.blockBits("efr_sid_field"), -1);

    private final long[] mask;
    private final long value;

    private SidField(int[] positions, long value) {
        this.mask = Bits.mask(positions);
        this.value = value;
    }

    public static SidField of(Codec codec) {
        return switch (codec) {
            case FR -> FR;
            case EFR -> EFR;
            default -> throw new IllegalArgumentException(codec + " has no SID field");
        };
    }

    /** Tells speech from a valid or an invalid SID by the bits alone. */
    public FrameClass classify(long[] bits) {
        int errors = 0;
        for (int i = 0; i < mask.length; i++) {
            errors += Long.bitCount((bits[i] ^ value) & mask[i]);
        }
        if (errors >= 16) {
            return FrameClass.SPEECH_GOOD;
        }
        return errors <= 1 ? FrameClass.SID_UPDATE : FrameClass.SID_INVALID;
    }

    /** Writes the error-free code word. */
    public void repair(long[] bits) {
        for (int i = 0; i < mask.length; i++) {
            bits[i] = (bits[i] & ~mask[i]) | (value & mask[i]);
        }
    }
}
