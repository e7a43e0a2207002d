package org.traugw.codec.internal;

import java.util.Arrays;

/** Moves bits between two arrays of five longs, with one table look-up for every four bits of input. */
public final class Permutation {
    private static final int WORDS = 5;

    private final int firstNibble;
    private final int endNibble;

    /** For each nibble of the input and each of its 16 values, the five longs that it contributes. */
    private final long[] table;

    /** Compiles the moves of bit {@code from[i]} to bit {@code to[i]}. */
    public Permutation(int[] from, int[] to) {
        firstNibble = Arrays.stream(from).min().orElseThrow() / 4;
        endNibble = Arrays.stream(from).max().orElseThrow() / 4 + 1;
        table = new long[(endNibble - firstNibble) * 16 * WORDS];
        for (int i = 0; i < from.length; i++) {
            for (int value = 0; value < 16; value++) {
                if ((value & (8 >> (from[i] % 4))) != 0) {
                    int row = (from[i] / 4 - firstNibble) * 16 + value;
                    table[row * WORDS + to[i] / 64] |= Long.MIN_VALUE >>> to[i];
                }
            }
        }
    }

    /** ORs the moved bits of {@code in} into {@code out}. */
    public void apply(long[] in, long[] out) {
        long w0 = out[0];
        long w1 = out[1];
        long w2 = out[2];
        long w3 = out[3];
        long w4 = out[4];
        for (int nibble = firstNibble; nibble < endNibble; nibble++) {
            int value = (int) (in[nibble >>> 4] >>> (60 - 4 * nibble)) & 15;
            int row = ((nibble - firstNibble) * 16 + value) * WORDS;
            w0 |= table[row];
            w1 |= table[row + 1];
            w2 |= table[row + 2];
            w3 |= table[row + 3];
            w4 |= table[row + 4];
        }
        out[0] = w0;
        out[1] = w1;
        out[2] = w2;
        out[3] = w3;
        out[4] = w4;
    }
}
