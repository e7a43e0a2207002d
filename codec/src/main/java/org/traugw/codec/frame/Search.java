package org.traugw.codec.frame;

import org.traugw.codec.internal.BitRing;

/** What a receiver takes for a frame, at one rate. This is the search at 16 kbit/s. */
class Search {
    private static final int ZEROS = 16;

    /** Returns the first place from {@code from} to {@code last} at which a frame may start, or {@code last + 1}. */
    long candidate(BitRing ring, long from, long last) {
        return ring.findHeader(from, last, ZEROS);
    }

    /**
     * Tells whether the search may stop at the frame that has been read from {@code start}. An extended data frame has
     * too few framing bits for that; and the end of an alarm pattern, with ones after it, would pass for one.
     *
     * @param expected whether time alignment can have moved the frame that was due to this place
     */
    boolean accepts(BitRing ring, long start, TrauFrame frame, boolean expected) {
        return SyncPattern.of(frame) == SyncPattern.FULL && SyncPattern.framingErrors(frame) == 0;
    }

    /** Returns how many framing bits are wrong in a frame that is where it was due. */
    int errors(TrauFrame frame) {
        return SyncPattern.framingErrors(frame);
    }

    /** Returns how many zeros every frame starts with. */
    int leadingZeros() {
        return ZEROS;
    }

    /** Returns by how many bits time alignment can bring the next frame forward. */
    int longestAdvance() {
        return 4;
    }
}
