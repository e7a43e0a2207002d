package org.traugw.codec.frame;

import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.internal.BitRing;

/**
 * The search at 8 kbit/s. AMR at 7.40 kbit/s has only six framing bits, so its frames count only within an AMR call, or
 * when several in a row also have their CRCs and alternate their RIF.
 */
final class HalfRateSearch extends Search {
    private static final int ZEROS = 8;
    private static final int IN_A_ROW = 4;

    /** The places in a long from which the pattern of 7.40 kbit/s lies within it. */
    private static final int REACH = 40;

    private final TrauFrame earlier = new TrauFrame(Rate.KBIT_8);
    private boolean amr;
    private SyncPattern lastPattern = SyncPattern.HALF;

    @Override
    long candidate(BitRing ring, long from, long last) {
        long header = ring.findHeader(from, last, ZEROS);
        for (long at = from; at < header; at += REACH) {
            long bits = ring.word(at);
            long starts = ~bits & ~(bits << 1) & (bits << 2) & ~(bits << 8) & (bits << 16) & ~(bits << 24);
            if (starts >>> -REACH != 0) {
                return Math.min(header, at + Long.numberOfLeadingZeros(starts));
            }
        }
        return header;
    }

    @Override
    boolean accepts(BitRing ring, long start, TrauFrame frame, boolean expected) {
        SyncPattern pattern = SyncPattern.of(frame);
        boolean sound = pattern.errors(frame.words) == 0 && HalfRateAmrFraming.isPlausible(frame);
        if (!sound || (pattern == SyncPattern.AMR_7_40 && !(amr && expected) && !followsItsLike(ring, start, frame))) {
            return false;
        }
        note(pattern, frame);
        return true;
    }

    private boolean followsItsLike(BitRing ring, long start, TrauFrame frame) {
        boolean rif = HalfRateAmrFraming.rifOfHighMode(frame);
        for (int back = 1; back < IN_A_ROW; back++) {
            ring.read(start - (long) back * Rate.KBIT_8.frameBits(), earlier.words);
            rif = !rif;
            if (SyncPattern.AMR_7_40.errors(earlier.words) != 0
                    || !HalfRateAmrFraming.isPlausible(earlier)
                    || HalfRateAmrFraming.rifOfHighMode(earlier) != rif) {
                return false;
            }
        }
        return true;
    }

    @Override
    int errors(TrauFrame frame) {
        SyncPattern pattern = SyncPattern.of(frame);
        if (pattern == SyncPattern.AMR_7_40 && !amr) {
            return SyncPattern.HALF.errors(frame.words);
        }
        int errors = pattern.errors(frame.words);
        if (errors == 0) {
            note(pattern, frame);
        }
        return errors;
    }

    /** A configuration frame may come in the middle of an AMR call. */
    private void note(SyncPattern pattern, TrauFrame frame) {
        lastPattern = pattern;
        amr = pattern != SyncPattern.HALF
                || (amr && HalfRateType.of(frame, Direction.DOWNLINK) == FrameType.CONFIGURATION);
    }

    @Override
    int leadingZeros() {
        return 2;
    }

    /**
     * The two highest modes end in speech bits, of which only the last can be left out (TS 48.061 6.6.1.2.2). Two zeros
     * there, and the 1 of a delay after them, would pass for the start of a frame at 7.40 kbit/s.
     */
    @Override
    int longestAdvance() {
        return lastPattern == SyncPattern.AMR_6_70 || lastPattern == SyncPattern.AMR_7_40 ? 1 : 2;
    }
}
