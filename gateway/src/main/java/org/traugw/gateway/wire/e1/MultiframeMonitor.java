package org.traugw.gateway.wire.e1;

import static org.traugw.gateway.wire.e1.E1Frame.END_OF_WORD;
import static org.traugw.gateway.wire.e1.E1Frame.HALF;
import static org.traugw.gateway.wire.e1.E1Frame.MULTIFRAME;
import static org.traugw.gateway.wire.e1.E1Frame.MULTIFRAME_WORD;

import java.util.function.Consumer;
import org.traugw.gateway.wire.e1.E1Deframer.Fault;

/** Finds the CRC-4 multiframe in the frames of a line that has one, and from then on checks each half. */
final class MultiframeMonitor {
    private static final int WORD_MASK = 0b111111;
    // The word in two multiframes in a row, with the E bits between
    private static final int TWICE = (MULTIFRAME_WORD << HALF) | MULTIFRAME_WORD;
    private static final int TWICE_MASK = (WORD_MASK << HALF) | WORD_MASK;

    private static final int PROOF = 4;

    // What shows that the alignment is false
    private static final int WRONG_WORDS = 3;
    private static final int WRONG_CRCS = 915;
    private static final int OUT_OF = 1000;

    private static final int NOT_FOUND = -1;

    private final Consumer<Fault> faults;
    private final Crc4 crc = new Crc4();
    /** The number, modulo 16, of the frames that begin a multiframe. */
    private int start = NOT_FOUND;
    /** How many frames have come without a gap since it was found, up to a multiframe. */
    private int unbroken;

    // The latest first bits of the odd and the even frames
    private int oddBits = -1;
    private int evenBits;

    private int lastCrc;
    private int wrongWords;
    private int crcs;
    private int wrongCrcs;

    MultiframeMonitor(Consumer<Fault> faults) {
        this.faults = faults;
    }

    /** Takes the next frame, whose number is even if it has the alignment word. */
    void take(byte[] frames, int at, int number) {
        int first = (frames[at] >> 7) & 1;
        boolean even = (number & 1) == 0;
        if (even) {
            evenBits = (evenBits << 1) | first;
        } else {
            oddBits = (oddBits << 1) | first;
        }
        if (start == NOT_FOUND) {
            if (!even && (oddBits & TWICE_MASK) == TWICE) {
                start = Math.floorMod(number - END_OF_WORD, MULTIFRAME);
            }
            return;
        }

        int place = Math.floorMod(number - start, MULTIFRAME);
        unbroken = Math.min(MULTIFRAME, unbroken + 1);
        crc.add(frames, at, even);
        if (place == END_OF_WORD && unbroken >= END_OF_WORD) {
            wrongWords = (oddBits & WORD_MASK) == MULTIFRAME_WORD ? 0 : wrongWords + 1;
        }
        if (place > END_OF_WORD && !even && first == 0) {
            faults.accept(Fault.REMOTE_CRC);
        }
        if (place % HALF == HALF - 1) {
            endHalf();
        }
    }

    private void endHalf() {
        boolean right = (evenBits & 0xf) == lastCrc;
        lastCrc = crc.finish();
        if (unbroken < MULTIFRAME) {
            return;
        }
        if (crcs++ == OUT_OF) {
            crcs = 1;
            wrongCrcs = 0;
        }
        if (!right) {
            wrongCrcs++;
            faults.accept(Fault.CRC);
        }
    }

    boolean isFound() {
        return start != NOT_FOUND;
    }

    /** Tells whether several CRCs have been checked, and all were right. */
    boolean isProven() {
        return crcs >= PROOF && wrongCrcs == 0;
    }

    /** Tells whether it has been found, and the frames have since stopped bearing it out. */
    boolean isFalse() {
        return wrongWords >= WRONG_WORDS || wrongCrcs >= WRONG_CRCS;
    }

    /** Hears that frames are missing. It keeps its place, but checks nothing that they were part of. */
    void interrupt() {
        unbroken = 0;
        oddBits = -1;
        crc.reset();
    }

    void reset() {
        interrupt();
        start = NOT_FOUND;
        wrongWords = 0;
        crcs = 0;
        wrongCrcs = 0;
    }
}
