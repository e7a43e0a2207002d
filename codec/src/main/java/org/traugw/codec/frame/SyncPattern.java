package org.traugw.codec.frame;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.traugw.codec.Rate;
import org.traugw.codec.internal.Bits;

/** The bits of a frame that have a fixed value. */
final class SyncPattern {
    /** The 35 bits of GSM 08.60 4.8.1. */
    static final SyncPattern FULL = new SyncPattern("0".repeat(16) + ("1" + "x".repeat(15)).repeat(19));

    /** Data frames start every further octet with a 1 (3.3.1), but only the 35 bits are monitored. */
    static final SyncPattern DATA = new SyncPattern("0".repeat(16) + "1" + "x".repeat(15) + "1xxxxxxx".repeat(36));

    /** The 17 bits of an extended data frame (4.8.3). */
    static final SyncPattern EXTENDED = new SyncPattern("0".repeat(16) + "1" + "x".repeat(303));

    // At 8 kbit/s (TS 48.061), by the leading bits of each octet.

    /** All but AMR. */
    static final SyncPattern HALF = octets("00000000,1,01" + ",1".repeat(17));

    /** AMR's No_Speech frames, and its modes up to 5.90 kbit/s. */
    static final SyncPattern AMR_LOW = octets("00000000,1,1,01" + ",1".repeat(16));

    static final SyncPattern AMR_6_70 = octets("00000000,1,1,1,1,0" + ",1,".repeat(7));
    static final SyncPattern AMR_7_40 = octets("001,0,1,0" + ",".repeat(16));

    private final long[] mask = new long[Bits.WORDS];
    private final long[] value = new long[Bits.WORDS];
    private final int length;

    private SyncPattern(String bits) {
        length = bits.length();
        for (int i = 0; i < length; i++) {
            Bits.set(mask, i, 1, bits.charAt(i) == 'x' ? 0 : 1);
            Bits.set(value, i, 1, bits.charAt(i) == '1' ? 1 : 0);
        }
    }

    private static SyncPattern octets(String leadingBits) {
        return new SyncPattern(Arrays.stream(leadingBits.split(",", -1))
                .map(bits -> bits + "x".repeat(8 - bits.length()))
                .collect(Collectors.joining()));
    }

    /** Returns the one pattern that a frame may be meant to have. */
    static SyncPattern of(TrauFrame frame) {
        if (frame.rate() == Rate.KBIT_16) {
            return FrameType.isExtendedData(frame) ? EXTENDED : FULL;
        }
        long first = frame.words[0];
        return first << 2 < 0 ? AMR_7_40 : first << 16 >= 0 ? HALF : first << 24 >= 0 ? AMR_LOW : AMR_6_70;
    }

    /** Returns how many of a frame's framing bits are wrong. */
    static int framingErrors(TrauFrame frame) {
        return of(frame).errors(frame.words);
    }

    int length() {
        return length;
    }

    boolean isFixed(int position) {
        return Bits.get(mask, position, 1) != 0;
    }

    int errors(long[] words) {
        int errors = 0;
        for (int i = 0; i < Bits.WORDS; i++) {
            errors += Long.bitCount((words[i] & mask[i]) ^ value[i]);
        }
        return errors;
    }

    /** Returns a frame with this pattern and all other bits 1, as spare bits are sent (3.5). */
    long[] blank() {
        long[] words = new long[Bits.WORDS];
        for (int i = 0; i < Bits.WORDS; i++) {
            words[i] = value[i] | ~mask[i];
        }
        return words;
    }
}
