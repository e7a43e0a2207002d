package org.traugw.codec.frame;

import org.traugw.codec.internal.Bits;

/** The bits of a frame that have a fixed value. */
final class SyncPattern {
    /** The 35 bits of GSM 08.60 4.8.1. */
    static final SyncPattern FULL = new SyncPattern("0".repeat(16) + ("1" + "x".repeat(15)).repeat(19));

    /** Data frames start every further octet with a 1 (3.3.1), but only the 35 bits are monitored. */
    static final SyncPattern DATA = new SyncPattern("0".repeat(16) + "1" + "x".repeat(15) + "1xxxxxxx".repeat(36));

    /** The 17 bits of an extended data frame (4.8.3). */
    static final SyncPattern EXTENDED = new SyncPattern("0".repeat(16) + "1" + "x".repeat(303));

    private final long[] mask = new long[5];
    private final long[] value = new long[5];
    private final int length;

    private SyncPattern(String bits) {
        length = bits.length();
        for (int i = 0; i < length; i++) {
            Bits.set(mask, i, 1, bits.charAt(i) == 'x' ? 0 : 1);
            Bits.set(value, i, 1, bits.charAt(i) == '1' ? 1 : 0);
        }
    }

    /** Returns the number of framing bits that are wrong for the pattern that the frame's own type calls for. */
    static int framingErrors(TrauFrame frame) {
        return (FrameType.isExtendedData(frame) ? EXTENDED : FULL).errors(frame.words);
    }

    /**
     * Tells whether a search may stop at this frame. An extended data frame has too few framing bits for that; and the
     * end of an alarm pattern, with ones after it, would pass for one.
     */
    static boolean isSearchedFor(TrauFrame frame) {
        return FULL.errors(frame.words) == 0 && !FrameType.isExtendedData(frame);
    }

    int length() {
        return length;
    }

    boolean isFixed(int position) {
        return Bits.get(mask, position, 1) != 0;
    }

    int errors(long[] words) {
        int errors = 0;
        for (int i = 0; i < 5; i++) {
            errors += Long.bitCount((words[i] & mask[i]) ^ value[i]);
        }
        return errors;
    }

    /** Returns a frame with this pattern and all other bits 1, as spare bits are sent (3.5). */
    long[] blank() {
        long[] words = new long[5];
        for (int i = 0; i < 5; i++) {
            words[i] = value[i] | ~mask[i];
        }
        return words;
    }
}
