package org.traugw.gateway.wire.e1;

import static org.traugw.gateway.wire.e1.E1Frame.BITS;
import static org.traugw.gateway.wire.e1.E1Frame.FIRST_BIT;

import org.traugw.gateway.wire.e1.E1Deframer.State;

/**
 * Looks for timeslot 0 in a window of 12.5 ms. G.706 takes the first place that fits for three frames, which any timeslot can
 * imitate. This weighs all 512 places of two frames against each other, and rather stays without the frame than guesses.
 */
final class AlignmentSearch {
    /** Enough to find the multiframe at any phase, and then check four CRCs. */
    static final int WINDOW = 100 * E1Frame.OCTETS;

    /** The whole pairs of frames that the window holds at any phase. */
    private static final int PAIRS = WINDOW / E1Frame.OCTETS / 2 - 1;

    private static final int PAIR_BITS = 2 * BITS;
    private static final int MAX_WRONG_PAIRS = 3;

    /** The windows of 400 ms, after which G.706 concludes that the far end has no CRC-4. */
    private static final int PATIENCE = 32;

    /** AIS has fewer zeros than this in two frames. */
    private static final int AIS_ZEROS = 3;

    private static final int NOWHERE = -1;

    /** The places that have passed one test. */
    private static final class Places {
        int count;
        int start;

        void add(int bit) {
            count++;
            start = bit;
        }
    }

    private final MultiframeMonitor multiframe = new MultiframeMonitor(fault -> {});
    private final byte[] frame = new byte[E1Frame.OCTETS];
    private final Places fitting = new Places();
    private final Places withMultiframe = new Places();
    private final Places proven = new Places();
    /** Those whose timeslot 0 has ones wherever a line without CRC-4 has no use for a bit. */
    private final Places plain = new Places();

    private int undecided;
    private int start;

    /**
     * Searches a window, which has an octet to spare behind it.
     *
     * @param crcExpected whether the line has had CRC-4, so that a place without it is probably an imitation
     */
    State search(byte[] window, boolean crcExpected) {
        survey(window);
        if (fitting.count == 0) {
            undecided = 0;
            return isAis(window) ? State.AIS : State.UNFRAMED;
        }
        boolean withoutCrc = undecided == PATIENCE || (!crcExpected && withMultiframe.count == 0);
        if (proven.count == 1) {
            return choose(proven);
        } else if (fitting.count == 1 && (withoutCrc || withMultiframe.count == 1)) {
            return choose(fitting);
        } else if (withoutCrc && plain.count == 1) {
            return choose(plain);
        }
        undecided = Math.min(PATIENCE, undecided + 1);
        return fitting.count == 1 ? State.UNFRAMED : State.AMBIGUOUS;
    }

    private State choose(Places only) {
        undecided = 0;
        start = only.start;
        return State.ALIGNED;
    }

    /** Returns the bit of the window at which the frames that were found begin, with an alignment word. */
    int start() {
        return start;
    }

    /** Takes a window that begins with a frame, and tells whether CRC-4 proves that the frames begin elsewhere. */
    boolean refutes(byte[] window) {
        survey(window);
        return proven.count == 1 && proven.start % BITS != 0;
    }

    private void survey(byte[] window) {
        fitting.count = 0;
        withMultiframe.count = 0;
        proven.count = 0;
        plain.count = 0;
        for (int bit = 0; bit < PAIR_BITS; bit++) {
            int sound = soundFrom(window, bit);
            if (sound != NOWHERE) {
                examine(window, bit, sound);
            }
        }
    }

    /** Returns where the frames at a place begin after their last wrong word, unless too many are wrong. */
    private static int soundFrom(byte[] window, int place) {
        int wrong = 0;
        int sound = place;
        for (int bit = place; bit < place + PAIRS * PAIR_BITS; bit += PAIR_BITS) {
            if (!E1Frame.isAlignmentWord(E1Frame.octetAt(window, bit))
                    || !E1Frame.hasOddMark(E1Frame.octetAt(window, bit + BITS))) {
                if (++wrong > MAX_WRONG_PAIRS) {
                    return NOWHERE;
                }
                sound = bit + PAIR_BITS;
            }
        }
        return sound;
    }

    private void examine(byte[] window, int place, int sound) {
        multiframe.reset();
        boolean unusedBitsSet = true;
        for (int number = 0; number < 2 * PAIRS; number++) {
            E1Frame.copy(window, place + number * BITS, frame, 1);
            multiframe.take(frame, 0, number);
            int unused = number % 2 == 0 ? FIRST_BIT : FIRST_BIT | E1Frame.SPARE_BITS;
            unusedBitsSet &= (frame[0] & unused) == unused;
        }
        fitting.add(sound);
        if (multiframe.isFound()) {
            withMultiframe.add(sound);
        }
        if (multiframe.isProven()) {
            proven.add(sound);
        }
        if (unusedBitsSet) {
            plain.add(sound);
        }
    }

    private static boolean isAis(byte[] window) {
        int zeros = 0;
        for (int i = 0; i < WINDOW; i++) {
            zeros += Integer.bitCount(~window[i] & 0xff);
        }
        return zeros < AIS_ZEROS * WINDOW * Byte.SIZE / PAIR_BITS;
    }
}
