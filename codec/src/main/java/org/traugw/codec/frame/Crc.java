package org.traugw.codec.frame;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.traugw.codec.internal.Bits;

/**
 * The three parity bits of GSM 08.60 3.5.1.1.2: the inverted remainder by D³ + D + 1. The code is linear, so each of
 * them is just the odd parity of a fixed set of the frame's bits, all of which lie within three longs.
 */
final class Crc {
    private static final int GENERATOR = 0b1011;

    /** One parity bit's place, and the masks that select it and the bits that it depends on. */
    private record Parity(int position, long first, long second, long third) {
        int of(long w0, long w1, long w2) {
            return Long.bitCount((w0 & first) ^ (w1 & second) ^ (w2 & third));
        }

        void makeOdd(int count, long[] words) {
            words[position >>> 6] ^= (~count & 1L) << (63 - position);
        }
    }

    private final int start;
    private final Parity p0;
    private final Parity p1;
    private final Parity p2;

    /** Takes positions in the frame: of p(0) to p(2), and of the covered bits from the highest power down. */
    Crc(int[] parityBits, int[] covered) {
        start = Math.min(2, Arrays.stream(covered).min().orElseThrow() / 64);
        p0 = parity(0, parityBits[0], covered);
        p1 = parity(1, parityBits[1], covered);
        p2 = parity(2, parityBits[2], covered);
    }

    private Parity parity(int number, int position, int[] covered) {
        long[] mask = new long[3];
        Bits.set(mask, position - 64 * start, 1, 1);
        int remainder = GENERATOR & 7;
        for (int i = covered.length - 1; i >= 0; i--) {
            Bits.set(mask, covered[i] - 64 * start, 1, remainder >>> (2 - number));
            remainder = (remainder << 1) ^ (remainder >= 4 ? GENERATOR : 0);
        }
        return new Parity(position, mask[0], mask[1], mask[2]);
    }

    /** Tells whether a mask of the frame has all the bits that this CRC covers. */
    boolean liesWithin(long[] mask) {
        return IntStream.range(0, Long.SIZE * Bits.WORDS)
                .allMatch(position -> Bits.get(mask, position, 1) != 0 || dependents(position).length == 0);
    }

    /** Returns the places of the parity bits that change with a bit of the frame. */
    int[] dependents(int position) {
        long[] bit = Bits.mask(position);
        return Stream.of(p0, p1, p2)
                .filter(parity -> parity.of(bit[start], bit[start + 1], bit[start + 2]) != 0)
                .mapToInt(Parity::position)
                .toArray();
    }

    boolean holds(long[] words) {
        long w2 = words[start + 2];
        long w1 = words[start + 1];
        long w0 = words[start];
        return (p0.of(w0, w1, w2) & p1.of(w0, w1, w2) & p2.of(w0, w1, w2) & 1) != 0;
    }

    void write(long[] words) {
        long w2 = words[start + 2];
        long w1 = words[start + 1];
        long w0 = words[start];
        p0.makeOdd(p0.of(w0, w1, w2), words);
        p1.makeOdd(p1.of(w0, w1, w2), words);
        p2.makeOdd(p2.of(w0, w1, w2), words);
    }
}
