package org.traugw.gateway.wire.e1;

import org.traugw.gateway.wire.Octets;

/**
 * The frame of 32 timeslots, whose timeslot 0 alternates between two words.
 *
 * <pre>
 * even frames  C 0 0 1 1 0 1 1   the alignment word
 * odd frames   M 1 A 1 1 1 1 1   A is the remote alarm
 * </pre>
 *
 * With CRC-4, 16 frames make a multiframe. The four C bits of each half are the CRC of the half before. The eight M bits are
 * 001011 and two E bits, each of which is 0 to report a wrong CRC. Without CRC-4, C and M are 1.
 */
public final class E1Frame {
    public static final int OCTETS = 32;

    static final int BITS = OCTETS * Byte.SIZE;
    static final int MULTIFRAME = 16;
    static final int HALF = MULTIFRAME / 2;

    static final int FIRST_BIT = 0x80;
    static final int ALIGNMENT_WORD = 0x1b;
    static final int ODD_MARK = 0x40;
    static final int REMOTE_ALARM = 0x20;
    static final int SPARE_BITS = 0x1f;

    static final int MULTIFRAME_WORD = 0b001011;
    /** The frame that has the multiframe word's last bit. The odd ones after it have the E bits. */
    static final int END_OF_WORD = 11;

    private E1Frame() {}

    static boolean isAlignmentWord(int octet) {
        return (octet & ~FIRST_BIT) == ALIGNMENT_WORD;
    }

    static boolean hasOddMark(int octet) {
        return (octet & ODD_MARK) != 0;
    }

    /** Returns the eight bits from any bit of a line on. The array must have an octet to spare behind them. */
    static int octetAt(byte[] line, int bit) {
        return (Octets.get16(line, bit >> 3) >> (Byte.SIZE - (bit & 7))) & 0xff;
    }

    /** Copies frames from any bit of a line on. The array must have an octet to spare behind them. */
    static void copy(byte[] line, int bit, byte[] frames, int count) {
        int from = bit >> 3;
        int shift = bit & 7;
        for (int at = 0; at < count * OCTETS; at += Long.BYTES) {
            int following = line[from + at + Long.BYTES] & 0xff;
            Octets.put64(frames, at, (Octets.get64(line, from + at) << shift) | (following >> (Byte.SIZE - shift)));
        }
    }
}
