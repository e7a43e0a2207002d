package org.traugw.codec.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Moves bits between two arrays of five longs, as a switching network does. Its settings take 552 octets, where look-up
 * tables for AMR's eight modes would fill the cache.
 *
 * <p>It is a Clos network. The even longs lie over each other as one row of 64 columns, and the odd ones as another. The
 * moves are dealt to three lanes, so that no two meet in one. Each lane is a Beneš network of thirteen stages, which exchange
 * the two rows in the columns of a mask. Between the stages the first row turns by 1, 2, 4 up to 32 columns, and back.
 */
public final class Permutation {
    private static final int LANES = 3;
    private static final int PLACES = 2 * Long.SIZE;
    private static final int LEVELS = 6;
    private static final int STAGES = 2 * LEVELS + 1;

    // A lane's masks: the bits that it takes from each long, its stages, and the bits that it gives to each long.
    private static final int TAKEN = 0;
    private static final int EXCHANGED = TAKEN + Bits.WORDS;
    private static final int GIVEN = EXCHANGED + STAGES;
    private static final int LANE = GIVEN + Bits.WORDS;

    private final long[] masks = new long[LANES * LANE];

    /** Compiles the moves of bit {@code from[i]} to bit {@code to[i]}. No bit may be named twice on a side. */
    public Permutation(int[] from, int[] to) {
        int[] lanes = EdgeColouring.of(modulo(from, PLACES), modulo(to, PLACES));
        for (int lane = 0; lane < LANES; lane++) {
            route(lane * LANE, pick(from, lanes, lane), pick(to, lanes, lane));
        }
    }

    /** Works inward from both ends. At each level, a move's two columns come to agree in one more bit. */
    private void route(int lane, int[] from, int[] to) {
        System.arraycopy(Bits.mask(from), 0, masks, lane + TAKEN, Bits.WORDS);
        System.arraycopy(Bits.mask(to), 0, masks, lane + GIVEN, Bits.WORDS);
        int[] in = modulo(from, PLACES);
        int[] out = modulo(to, PLACES);
        for (int level = 0; level < LEVELS; level++) {
            int[] halves = EdgeColouring.of(modulo(in, Long.SIZE), modulo(out, Long.SIZE));
            masks[lane + EXCHANGED + level] = steer(in, halves, level);
            masks[lane + EXCHANGED + STAGES - 1 - level] = steer(out, halves, level);
        }
        for (int i = 0; i < in.length; i++) {
            masks[lane + EXCHANGED + LEVELS] |= in[i] == out[i] ? 0 : Long.MIN_VALUE >>> in[i];
        }
    }

    /** Takes each place to a column whose bit at this level is its half, and returns the exchanges needed. */
    private static long steer(int[] places, int[] halves, int level) {
        long exchanged = 0;
        for (int i = 0; i < places.length; i++) {
            int column = places[i] % Long.SIZE;
            boolean turns = ((column >> level) & 1) != halves[i];
            exchanged |= turns == (places[i] < Long.SIZE) ? 0 : Long.MIN_VALUE >>> column;
            places[i] = turns ? (column + (1 << level)) % Long.SIZE : Long.SIZE + column;
        }
        return exchanged;
    }

    private static int[] modulo(int[] positions, int size) {
        return Arrays.stream(positions).map(position -> position % size).toArray();
    }

    private static int[] pick(int[] positions, int[] lanes, int lane) {
        return IntStream.range(0, positions.length)
                .filter(i -> lanes[i] == lane)
                .map(i -> positions[i])
                .toArray();
    }

    /** Writes the moved bits of {@code in} to {@code out}, and zeros between them. The lanes run side by side. */
    public void apply(long[] in, long[] out) {
        long[] m = masks;
        long a0 = evens(in, m, TAKEN);
        long b0 = odds(in, m, TAKEN);
        long a1 = evens(in, m, TAKEN + LANE);
        long b1 = odds(in, m, TAKEN + LANE);
        long a2 = evens(in, m, TAKEN + 2 * LANE);
        long b2 = odds(in, m, TAKEN + 2 * LANE);
        for (int stage = 0; stage < STAGES; stage++) {
            int turn = stage < LEVELS ? 1 << stage : -(1 << (STAGES - 2) >> stage);
            long change0 = (a0 ^ b0) & m[EXCHANGED + stage];
            long change1 = (a1 ^ b1) & m[EXCHANGED + LANE + stage];
            long change2 = (a2 ^ b2) & m[EXCHANGED + 2 * LANE + stage];
            a0 = Long.rotateRight(a0 ^ change0, turn);
            a1 = Long.rotateRight(a1 ^ change1, turn);
            a2 = Long.rotateRight(a2 ^ change2, turn);
            b0 ^= change0;
            b1 ^= change1;
            b2 ^= change2;
        }
        out[4] = join(a0, a1, a2, m, GIVEN + 4);
        out[3] = join(b0, b1, b2, m, GIVEN + 3);
        out[2] = join(a0, a1, a2, m, GIVEN + 2);
        out[1] = join(b0, b1, b2, m, GIVEN + 1);
        out[0] = join(a0, a1, a2, m, GIVEN);
    }

    private static long evens(long[] in, long[] m, int at) {
        return (in[4] & m[at + 4]) | (in[2] & m[at + 2]) | (in[0] & m[at]);
    }

    private static long odds(long[] in, long[] m, int at) {
        return (in[3] & m[at + 3]) | (in[1] & m[at + 1]);
    }

    private static long join(long first, long second, long third, long[] m, int at) {
        return (first & m[at]) | (second & m[at + LANE]) | (third & m[at + 2 * LANE]);
    }
}
