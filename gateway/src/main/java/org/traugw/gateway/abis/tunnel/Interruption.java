package org.traugw.gateway.abis.tunnel;

/**
 * The time for which a tunnel had no process. Its length is read from the uplink's numbering, so that the downlink's goes on
 * exactly as if those frames had been sent and lost. The peer's buffer then keeps its delay, and the TRAU frames their phase.
 *
 * @param expected the position of the uplink's next frame when the tunnel was saved
 * @param credit the frames that had by then been sent ahead of the uplink
 * @param since when that was, on this process's clock
 */
public record Interruption(long expected, long credit, long since, Listener listener) {
    /** Hears how many frames have gone by in each direction. */
    @FunctionalInterface
    public interface Listener {
        void elapsed(int uplink, int downlink);
    }

    /** Numbering that is half a second off the clock is of a peer that has started over. */
    private static final int MAX_DEVIATION = 4000;

    /** Returns its length in frames, given the position of the first uplink after it. */
    int length(long position, long now) {
        long numbered = position - expected;
        return numbered >= 0 && Math.abs(numbered - length(now)) < MAX_DEVIATION ? (int) numbered : length(now);
    }

    /** Returns its length by the clock alone. */
    int length(long now) {
        return (int) Math.min(Integer.MAX_VALUE / 2, E1.frames(now - since));
    }
}
