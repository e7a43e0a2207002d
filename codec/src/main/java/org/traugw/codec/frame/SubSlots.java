package org.traugw.codec.frame;

import org.traugw.codec.Rate;
import org.traugw.codec.internal.Bits;

/**
 * Up to 32 octets of a timeslot, sorted by sub-slot (ITU-T I.460). Sorting them all at once costs about what {@link
 * SubSlot#split} does for one.
 *
 * <p>A pair of bits has seven bits of address: which of four longs, which octet of the long, which pair of the octet. The
 * sorting rotates that address so that the pair comes first, in five exchanges of one address bit for another.
 */
public final class SubSlots {
    private static final long EVERY_PAIR = 0x3333333333333333L;
    private static final long EVERY_NIBBLE = 0x0f0f0f0f0f0f0f0fL;
    private static final long EVERY_OCTET = 0x00ff00ff00ff00ffL;
    private static final long EVERY_SHORT = 0x0000ffff0000ffffL;
    private static final long LOW_INT = 0x00000000ffffffffL;
    private static final long SECOND_OF_PAIR = 0x5555555555555555L;

    /** The bits of each 16 kbit/s sub-slot, from the top end. */
    private final long[] pairs = new long[4];

    private int count;

    /** Starts empty. */
    public SubSlots() {}

    /** Returns the number of octets. */
    public int count() {
        return count;
    }

    /** Starts on 1 to 32 octets in which every sub-slot is idle. */
    public void clear(int octets) {
        count = octets;
        pairs[3] = -1;
        pairs[2] = -1;
        pairs[1] = -1;
        pairs[0] = -1;
    }

    /** Takes 1 to 32 octets. */
    public void split(byte[] octets, int at, int length) {
        count = length;
        long a = Bits.word(octets, at);
        long b = Bits.word(octets, at + 8);
        long c = Bits.word(octets, at + 16);
        long d = Bits.word(octets, at + 24);

        long e = high(a, c, LOW_INT, 32);
        long f = high(b, d, LOW_INT, 32);
        long g = low(a, c, LOW_INT, 32);
        long h = low(b, d, LOW_INT, 32);

        a = high(e, f, EVERY_SHORT, 16);
        b = low(e, f, EVERY_SHORT, 16);
        c = high(g, h, EVERY_SHORT, 16);
        d = low(g, h, EVERY_SHORT, 16);

        e = high(a, c, EVERY_OCTET, 8);
        f = high(b, d, EVERY_OCTET, 8);
        g = low(a, c, EVERY_OCTET, 8);
        h = low(b, d, EVERY_OCTET, 8);

        a = high(e, f, EVERY_NIBBLE, 4);
        b = low(e, f, EVERY_NIBBLE, 4);
        c = high(g, h, EVERY_NIBBLE, 4);
        d = low(g, h, EVERY_NIBBLE, 4);

        pairs[3] = low(b, d, EVERY_PAIR, 2);
        pairs[2] = high(b, d, EVERY_PAIR, 2);
        pairs[1] = low(a, c, EVERY_PAIR, 2);
        pairs[0] = high(a, c, EVERY_PAIR, 2);
    }

    /** Writes the octets. */
    public void merge(byte[] octets, int at) {
        long d = low(pairs[2], pairs[3], EVERY_PAIR, 2);
        long b = high(pairs[2], pairs[3], EVERY_PAIR, 2);
        long c = low(pairs[0], pairs[1], EVERY_PAIR, 2);
        long a = high(pairs[0], pairs[1], EVERY_PAIR, 2);

        long e = high(a, b, EVERY_NIBBLE, 4);
        long f = low(a, b, EVERY_NIBBLE, 4);
        long g = high(c, d, EVERY_NIBBLE, 4);
        long h = low(c, d, EVERY_NIBBLE, 4);

        a = high(e, g, EVERY_OCTET, 8);
        b = high(f, h, EVERY_OCTET, 8);
        c = low(e, g, EVERY_OCTET, 8);
        d = low(f, h, EVERY_OCTET, 8);

        e = high(a, b, EVERY_SHORT, 16);
        f = low(a, b, EVERY_SHORT, 16);
        g = high(c, d, EVERY_SHORT, 16);
        h = low(c, d, EVERY_SHORT, 16);

        put(octets, at, high(e, g, LOW_INT, 32), count);
        put(octets, at + 8, high(f, h, LOW_INT, 32), count - 8);
        put(octets, at + 16, low(e, g, LOW_INT, 32), count - 16);
        put(octets, at + 24, low(f, h, LOW_INT, 32), count - 24);
    }

    /** Returns a sub-slot's bits, in the low end of the result. */
    public long get(SubSlot subSlot) {
        long bits = pairs[subSlot.offset() >>> 1];
        if (subSlot.rate() == Rate.KBIT_16) {
            return bits >>> -(2 * count);
        }
        bits = (bits >>> (~subSlot.offset() & 1)) & SECOND_OF_PAIR;
        bits = (bits | (bits >>> 1)) & EVERY_PAIR;
        bits = (bits | (bits >>> 2)) & EVERY_NIBBLE;
        bits = (bits | (bits >>> 4)) & EVERY_OCTET;
        bits = (bits | (bits >>> 8)) & EVERY_SHORT;
        return ((bits | (bits >>> 16)) & LOW_INT) >>> (32 - count);
    }

    /** Sets a sub-slot's bits from the low end of a value. */
    public void set(SubSlot subSlot, long value) {
        int pair = subSlot.offset() >>> 1;
        if (subSlot.rate() == Rate.KBIT_16) {
            pairs[pair] = value << -(2 * count);
            return;
        }
        long bits = (value << (32 - count)) & LOW_INT;
        bits = (bits | (bits << 16)) & EVERY_SHORT;
        bits = (bits | (bits << 8)) & EVERY_OCTET;
        bits = (bits | (bits << 4)) & EVERY_NIBBLE;
        bits = (bits | (bits << 2)) & EVERY_PAIR;
        bits = (bits | (bits << 1)) & SECOND_OF_PAIR;
        int shift = ~subSlot.offset() & 1;
        pairs[pair] = (pairs[pair] & ~(SECOND_OF_PAIR << shift)) | (bits << shift);
    }

    /** Returns the bits in which any of the octets differs from the given one. */
    public int differences(byte octet) {
        int mask = 0;
        for (int pair = 0; pair < 4; pair++) {
            long different = (pairs[pair] ^ (((octet >> (6 - 2 * pair)) & 3) * SECOND_OF_PAIR)) >>> -(2 * count);
            mask = (mask << 2)
                    | ((different & ~SECOND_OF_PAIR) != 0 ? 2 : 0)
                    | ((different & SECOND_OF_PAIR) != 0 ? 1 : 0);
        }
        return mask;
    }

    /** Interleaves the upper fields of two longs, those of the first in front. */
    private static long high(long first, long second, long lower, int width) {
        return first ^ ((first ^ (second >>> width)) & lower);
    }

    /** Interleaves their lower fields. */
    private static long low(long first, long second, long lower, int width) {
        return second ^ (((first ^ (second >>> width)) & lower) << width);
    }

    private static void put(byte[] octets, int at, long word, int left) {
        if (left >= 8) {
            Bits.putWord(octets, at, word);
        } else {
            Bits.putOctets(octets, at, word, left);
        }
    }
}
