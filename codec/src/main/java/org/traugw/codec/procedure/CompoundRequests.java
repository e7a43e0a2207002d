package org.traugw.codec.procedure;

/**
 * Time alignment of HR speech at 8 kbit/s (TS 48.061 6.6.1.2.1). The BTS composes a delay from up to five requests in
 * consecutive frames and then waits for the result, so each counts. Shifts count steps of 125 µs.
 */
final class CompoundRequests {
    private static final int FRAME = 160;
    private static final int LONGEST_COMPOUND = 5;

    /** A frame has two T bits to leave out. */
    private static final int LONGEST_ADVANCE = 2;

    private int last;
    private int repeats;
    private int pending;

    /** Takes the request of an uplink frame, 0 for none. */
    void take(int request) {
        repeats = request == last ? Math.min(repeats + 1, LONGEST_COMPOUND + 1) : 1;
        last = request;
        if (!isStuck()) {
            // Requests add up when a lengthened downlink frame spans two of them.
            pending = (pending + request) % FRAME;
        }
    }

    /** Tells whether the BTS has repeated one request more often than a compound request can. */
    boolean isStuck() {
        return last != 0 && repeats > LONGEST_COMPOUND;
    }

    /** Returns the shift to make after the next downlink frame. */
    int nextShift() {
        int shift = Math.max(pending, -LONGEST_ADVANCE);
        pending -= shift;
        return shift;
    }
}
