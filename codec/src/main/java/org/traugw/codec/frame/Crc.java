package org.traugw.codec.frame;

import java.util.Arrays;
import org.traugw.codec.internal.Bits;

/**
 * The three parity bits of GSM 08.60 3.5.1.1.2: the inverted remainder by D³ + D + 1. The code is linear, so each of
 * them is just the odd parity of a fixed set of the frame's bits, all of which lie within three longs.
 */
final class Crc {
    private static final int GENERATOR = 0b1011;
    private static final int SPAN = 3;

    private final int start;

    /** For each parity bit, the masks that select it and the bits that it depends on. */
    private final long[] masks = new long[3 * SPAN];

    /** The first of the two longs that the parity bits lie in. */
    private final int home;

    /** For each syndrome, the bits of those longs that must change. */
    private final long[] corrections = new long[8 * 2];

    /** Takes positions in the frame: of p(0) to p(2), and of the covered bits from the highest power down. */
    Crc(int[] parityBits, int[] covered) {
        start = Math.min(Bits.WORDS - SPAN, Arrays.stream(covered).min().orElseThrow() / 64);
        home = Math.min(Bits.WORDS - 2, parityBits[0] / 64);
        for (int p = 0; p < 3; p++) {
            long[] mask = new long[SPAN];
            Bits.set(mask, parityBits[p] - 64 * start, 1, 1);
            int remainder = GENERATOR & 7;
            for (int i = covered.length - 1; i >= 0; i--) {
                Bits.set(mask, covered[i] - 64 * start, 1, remainder >>> (2 - p));
                remainder = (remainder << 1) ^ (remainder >= 4 ? GENERATOR : 0);
            }
            System.arraycopy(mask, 0, masks, SPAN * p, SPAN);
            for (int syndrome = 0; syndrome < 8; syndrome++) {
                Bits.set(corrections, 128 * syndrome + parityBits[p] - 64 * home, 1, syndrome >>> p);
            }
        }
    }

    /** Puts right the parity bits of a frame that has this syndrome. */
    void correct(int syndrome, long[] words) {
        words[home + 1] ^= corrections[2 * syndrome + 1];
        words[home] ^= corrections[2 * syndrome];
    }

    /** Returns a bit for each parity bit that is wrong. */
    int syndrome(long[] words) {
        long w2 = words[start + 2];
        long w1 = words[start + 1];
        long w0 = words[start];
        return 7 ^ (4 * parity(w0, w1, w2, 2 * SPAN) + 2 * parity(w0, w1, w2, SPAN) + parity(w0, w1, w2, 0));
    }

    private int parity(long w0, long w1, long w2, int at) {
        return Long.bitCount((w2 & masks[at + 2]) ^ (w1 & masks[at + 1]) ^ (w0 & masks[at])) & 1;
    }
}
