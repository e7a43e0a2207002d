package org.traugw.codec.procedure;

import org.traugw.codec.internal.Bits;

/** Keeps the frames of the last hangover period, to which EFR's SIDs refer (TS 46.062 6.1). They hold the background. */
final class EfrHangover {
    private static final int FRAMES = 7;

    /** A shorter burst ends without a hangover, so its last frames may be speech. */
    private static final int SHORTEST_BURST = 31;

    private final long[][] recent = new long[FRAMES][Bits.WORDS];
    private final boolean[] good = new boolean[FRAMES];
    private final long[][] kept = new long[FRAMES][Bits.WORDS];
    private int next;
    private int count;
    private int played;

    /** All that went before the reset counts as speech (TS 46.081 5.1.1). */
    private int burst = SHORTEST_BURST;

    void add(long[] speech) {
        Bits.copy(speech, recent[next]);
        advance(true);
    }

    void addLost() {
        advance(false);
    }

    private void advance(boolean received) {
        good[next] = received;
        next = (next + 1) % FRAMES;
        burst = Math.min(burst + 1, SHORTEST_BURST);
    }

    /** Returns whether the burst ended with a hangover. If most of that was lost, the one before goes on serving. */
    boolean endBurst() {
        boolean hangover = burst == SHORTEST_BURST;
        burst = 0;
        int received = 0;
        for (boolean frame : good) {
            received += frame ? 1 : 0;
        }
        if (hangover && 2 * received > FRAMES) {
            count = 0;
            for (int i = 0; i < FRAMES; i++) {
                int slot = (next + i) % FRAMES;
                if (good[slot]) {
                    Bits.copy(recent[slot], kept[count++]);
                }
            }
        }
        return hangover;
    }

    boolean isKnown() {
        return count > 0;
    }

    /** Returns the frames round and round in their order, since each is coded against the one before. */
    long[] nextFrame() {
        played = (played + 1) % count;
        return kept[played];
    }
}
