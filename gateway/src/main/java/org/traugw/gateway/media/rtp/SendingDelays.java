package org.traugw.gateway.media.rtp;

/**
 * The range by which a sender's recent timestamps lay behind their packets' positions, in timestamp units. It tells how long
 * a pause was, far better than the two timestamps at its ends do.
 */
final class SendingDelays {
    private static final int ENOUGH = 100;

    private final ArrivalMargins least = new ArrivalMargins();
    private final ArrivalMargins negatedMost = new ArrivalMargins();
    private int count;

    /** Starts over from a packet whose delay is zero by definition. */
    void restart() {
        least.assume(0);
        negatedMost.assume(0);
        count = 1;
    }

    void add(int delay) {
        least.tick();
        least.add(delay);
        negatedMost.tick();
        negatedMost.add(-delay);
        count = Math.min(count + 1, ENOUGH);
    }

    /**
     * Returns how many positions of {@code unit} each a packet must lie further on, for its delay to be a usual one. In doubt
     * it is one more: a talkspurt that starts late costs delay, but one that starts early runs the buffer dry.
     */
    int positions(int delay, int unit, int widest) {
        int shortest = least.least(0);
        int spread = -negatedMost.least(0) - shortest;
        // The fewer packets have been seen, the further the shortest delay may lie below theirs.
        int unseen = Math.max(unit / 8, Math.min(widest, 2 * widest / Math.max(1, count)));
        return Math.floorDiv(delay - shortest + Math.max(unseen, (unit - spread) / 2), unit);
    }
}
