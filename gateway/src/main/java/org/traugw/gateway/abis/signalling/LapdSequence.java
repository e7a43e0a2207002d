package org.traugw.gateway.abis.signalling;

import static org.traugw.gateway.wire.LapdHeader.MODULUS;

/**
 * The numbering of one direction of a LAPD link, kept as its receiver keeps it (Q.921 5.6.2, 5.8.1). Every frame passes the
 * gateway, so one that is missing here is missing there too, and will be sent again with all that followed it.
 */
final class LapdSequence {
    enum Turn {
        NEXT,
        REPEATED,
        /** It comes behind a missing one, and its receiver will discard it. */
        EARLY,
        /** It is so far from its turn that other frames must have got through unheard. */
        AFTER_GAP
    }

    /** The most frames that may be unacknowledged at 64 kbit/s (5.9.5). */
    private static final int WINDOW = 7;

    private static final int UNKNOWN = -1;

    /** V(R). A link that was up before the listening began is joined at its next frame. */
    private int expected = UNKNOWN;

    /** How many of the frames before it have been heard, up to a window. The frame that a link is joined at may be early. */
    private int heard;

    private boolean missing;

    /** Takes an I-frame's N(S). */
    Turn send(int number) {
        int ahead = expected == UNKNOWN ? 0 : ahead(number);
        if (ahead >= MODULUS / 2 && (heard == WINDOW || MODULUS - ahead <= heard)) {
            return Turn.REPEATED;
        }
        if (ahead > 0 && ahead < WINDOW) {
            missing = true;
            return Turn.EARLY;
        }
        heard = Math.min(heard + 1, WINDOW);
        expect((number + 1) % MODULUS);
        return ahead == 0 ? Turn.NEXT : Turn.AFTER_GAP;
    }

    /** Takes the receiver's N(R), and tells whether it has got the missing frame after all. */
    boolean acknowledgesUnheard(int number) {
        boolean unheard = missing && ahead(number) > 0 && ahead(number) <= WINDOW;
        if (unheard) {
            expect(number);
        }
        return unheard;
    }

    /** Starts from 0, as the sender does after its SABME or UA. */
    void restart() {
        heard = WINDOW;
        expect(0);
    }

    private void expect(int number) {
        expected = number;
        missing = false;
    }

    private int ahead(int number) {
        return Math.floorMod(number - expected, MODULUS);
    }
}
