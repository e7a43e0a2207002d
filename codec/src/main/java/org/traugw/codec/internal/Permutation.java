package org.traugw.codec.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Moves bits between two arrays of five longs, with one table look-up for each octet of input. What an octet contributes
 * lies together, in one cache line or two.
 */
public final class Permutation {
    private final Part[] parts;

    /** Compiles the moves of bit {@code from[i]} to bit {@code to[i]}. Several that meet in one bit give their parity. */
    public Permutation(int[] from, int[] to) {
        parts = IntStream.range(0, Bits.WORDS)
                .mapToObj(word -> IntStream.range(0, from.length)
                        .filter(i -> from[i] / 64 == word)
                        .toArray())
                .filter(moves -> moves.length > 0)
                .map(moves -> new Part(pick(from, moves), pick(to, moves)))
                .toArray(Part[]::new);
    }

    private static int[] pick(int[] values, int[] indexes) {
        return Arrays.stream(indexes).map(i -> values[i]).toArray();
    }

    /** XORs the moved bits of {@code in} into {@code out}. */
    public void apply(long[] in, long[] out) {
        for (Part part : parts) {
            part.apply(in, out);
        }
    }

    /** The moves out of one long, into {@code width} longs from {@code target} on. */
    private static final class Part {
        private final int source;
        private final long used;
        private final int target;
        private final int width;

        /** For each octet of the source and each value that it can have, the longs that it contributes. */
        private final long[] table;

        Part(int[] from, int[] to) {
            source = from[0] / 64;
            used = Bits.mask(from)[source];
            target = Arrays.stream(to).min().orElseThrow() / 64;
            width = Arrays.stream(to).max().orElseThrow() / 64 - target + 1;
            table = new long[8 * 256 * width];
            for (int i = 0; i < from.length; i++) {
                int bit = 63 - from[i] % 64;
                for (int value = 0; value < 256; value++) {
                    if ((value & (1 << (bit % 8))) != 0) {
                        table[(bit / 8 * 256 + value) * width + to[i] / 64 - target] ^= Long.MIN_VALUE >>> to[i];
                    }
                }
            }
        }

        /** Written out, because setting up such short loops would cost more than their work. */
        void apply(long[] in, long[] out) {
            // Without its other bits, an octet reaches fewer rows, and more of those stay in the cache.
            long bits = in[source] & used;
            int a = row(bits, 0);
            int b = row(bits, 1);
            int c = row(bits, 2);
            int d = row(bits, 3);
            int e = row(bits, 4);
            int f = row(bits, 5);
            int g = row(bits, 6);
            int h = row(bits, 7);
            out[target] ^= sum(0, a, b, c, d, e, f, g, h);
            if (width > 1) {
                out[target + 1] ^= sum(1, a, b, c, d, e, f, g, h);
            }
            if (width > 2) {
                out[target + 2] ^= sum(2, a, b, c, d, e, f, g, h);
            }
            if (width > 3) {
                out[target + 3] ^= sum(3, a, b, c, d, e, f, g, h);
            }
            if (width > 4) {
                out[target + 4] ^= sum(4, a, b, c, d, e, f, g, h);
            }
        }

        private int row(long bits, int octet) {
            return (octet * 256 + ((int) (bits >>> (8 * octet)) & 0xff)) * width;
        }

        private long sum(int i, int a, int b, int c, int d, int e, int f, int g, int h) {
            long[] t = table;
            return t[a + i] ^ t[b + i] ^ t[c + i] ^ t[d + i] ^ t[e + i] ^ t[f + i] ^ t[g + i] ^ t[h + i];
        }
    }
}
