package org.traugw.gateway.tools.sim;

import org.traugw.codec.Control;

/**
 * The BTS's side of time alignment for HR at 8 kbit/s (TS 48.061 6.6.1.2.1): up to five requests in consecutive frames,
 * and then none until the TRAU has applied them or Tta has run out. Shifts count steps of 125 µs.
 */
final class CompoundRequest {
    /** In frames. */
    private static final int TTA = 50;

    private static final int STEP_250 = 2;
    private static final int STEP_500 = 4;
    private static final int STEP_3000 = 24;

    /** Those of table 6.1. */
    private static final int[] DELAYS = {72, 48, STEP_3000, 8, STEP_500, STEP_250};

    private int unsent;
    private int tta;

    void cancel() {
        unsent = 0;
        tta = 0;
    }

    /** Takes the shift that the downlink still needs, and returns the order for the next uplink frame. */
    int next(int needed) {
        if (unsent == 0) {
            int whole = needed - needed % STEP_250;
            tta = whole == 0 ? 0 : Math.max(0, tta - 1);
            if (whole == 0 || tta > 0) {
                return Control.NO_CHANGE;
            }
            unsent = whole;
            tta = TTA;
        }
        int request = longestWithin(unsent);
        unsent -= request;
        return request < 0 ? Control.ADVANCE_250 : request == STEP_250 ? Control.DELAY_250 : request / STEP_500;
    }

    private static int longestWithin(int shift) {
        // Just short of a multiple of 3 ms, only going past it and back fits in five requests.
        int reach = shift % STEP_3000 == STEP_3000 - STEP_250 ? shift + STEP_250 : shift;
        for (int delay : DELAYS) {
            if (delay <= reach) {
                return delay;
            }
        }
        return -STEP_250;
    }
}
