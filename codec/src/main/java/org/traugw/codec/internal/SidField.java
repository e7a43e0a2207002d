package org.traugw.codec.internal;

import java.util.stream.IntStream;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;

/** The bits that mark a frame as a silence descriptor by all having one value (GSM 06.31 and 06.81, 6.1.1). */
public final class SidField {
    private static final SidField FR =
            new SidField(SpeechTables.blockBits("fr_sid_field"), SpeechTables.blockBits("fr_unsid_bits"), 0);
    private static final SidField EFR =
            new SidField(SpeechTables.blockBits("efr_sid_field"), SpeechTables.blockBits("efr_unsid_bits"), -1);
    private static final SidField HR = new SidField(IntStream.range(33, 112).toArray(), new int[0], -1);

    private final long[] mask;
    private final long[] spoilers;
    private final long value;

    private SidField(int[] positions, int[] spoilers, long value) {
        this.mask = Bits.mask(positions);
        this.spoilers = Bits.mask(spoilers);
        this.value = value;
    }

    public static SidField of(Codec codec) {
        return switch (codec) {
            case FR -> FR;
            case EFR -> EFR;
            case HR -> HR;
            default -> throw new IllegalArgumentException(codec + " has no SID field");
        };
    }

    /** Returns how many bits differ from the code word. */
    public int errors(long[] bits) {
        int errors = 0;
        for (int i = 0; i < Bits.WORDS; i++) {
            errors += Long.bitCount((bits[i] ^ value) & mask[i]);
        }
        return errors;
    }

    /** Tells FR or EFR speech from a valid or an invalid SID by the bits alone. */
    public FrameClass classify(long[] bits) {
        int errors = errors(bits);
        if (errors >= 16) {
            return FrameClass.SPEECH_GOOD;
        }
        return errors <= 1 ? FrameClass.SID_UPDATE : FrameClass.SID_INVALID;
    }

    /** Makes just enough of the code word wrong for the frame to count as speech. */
    public void spoil(long[] bits) {
        for (int i = 0; i < mask.length; i++) {
            bits[i] = (bits[i] & ~spoilers[i]) | (~value & spoilers[i]);
        }
    }

    /** Writes the error-free code word. */
    public void repair(long[] bits) {
        for (int i = 0; i < mask.length; i++) {
            bits[i] = (bits[i] & ~mask[i]) | (value & mask[i]);
        }
    }
}
