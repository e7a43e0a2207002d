package org.traugw.codec.frame;

import org.traugw.codec.internal.Bits;

/**
 * The three parity bits of GSM 08.60 3.5.1.1.2: the inverted remainder by D³ + D + 1. The code is linear, so each of
 * them is just the odd parity of a fixed set of the frame's bits.
 */
final class Crc {
    private static final int GENERATOR = 0b1011;

    private final int[] parityBits;

    /** For each parity bit, five longs that select it and the bits that it depends on. */
    private final long[] masks = new long[15];

    /** Takes positions in the frame: of p(0) to p(2), and of the covered bits from the highest power down. */
    Crc(int[] parityBits, int[] covered) {
        this.parityBits = parityBits;
        int remainder = GENERATOR & 7;
        for (int i = covered.length - 1; i >= 0; i--) {
            for (int p = 0; p < 3; p++) {
                Bits.set(masks, 320 * p + covered[i], 1, remainder >>> (2 - p));
            }
            remainder = (remainder << 1) ^ (remainder >= 4 ? GENERATOR : 0);
        }
        for (int p = 0; p < 3; p++) {
            Bits.set(masks, 320 * p + parityBits[p], 1, 1);
        }
    }

    boolean holds(long[] words) {
        return (parity(words, 0) & parity(words, 1) & parity(words, 2)) == 1;
    }

    void write(long[] words) {
        for (int p = 0; p < 3; p++) {
            words[parityBits[p] >>> 6] ^= (parity(words, p) ^ 1L) << (63 - parityBits[p]);
        }
    }

    private int parity(long[] words, int p) {
        long selected = (words[4] & masks[5 * p + 4])
                ^ (words[3] & masks[5 * p + 3])
                ^ (words[2] & masks[5 * p + 2])
                ^ (words[1] & masks[5 * p + 1])
                ^ (words[0] & masks[5 * p]);
        return Long.bitCount(selected) & 1;
    }
}
