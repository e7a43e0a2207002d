package org.traugw.gateway.media.rtp;

/** The least time that any packet of the last one to two seconds had to spare before it was due. */
final class ArrivalMargins {
    private static final int WINDOW = 50;
    private static final int NONE = Integer.MAX_VALUE;

    private int previous = NONE;
    private int current = NONE;
    private int ticks;

    void add(int margin) {
        current = Math.min(current, margin);
    }

    void tick() {
        if (++ticks == WINDOW) {
            previous = current;
            current = NONE;
            ticks = 0;
        }
    }

    /** Forgets what was seen, and assumes this margin for the next second. */
    void assume(int margin) {
        previous = margin;
        current = NONE;
        ticks = 0;
    }

    /** Accounts for a change of the playout delay. */
    void shift(int frames) {
        previous = previous == NONE ? NONE : previous + frames;
        current = current == NONE ? NONE : current + frames;
    }

    /** Returns the least margin, or {@code otherwise} if no packet has come. */
    int least(int otherwise) {
        int least = Math.min(previous, current);
        return least == NONE ? otherwise : least;
    }
}
