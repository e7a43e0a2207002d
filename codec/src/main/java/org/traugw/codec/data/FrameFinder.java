package org.traugw.codec.data;

import java.util.function.Predicate;
import org.traugw.codec.internal.BitRing;
import org.traugw.codec.internal.Bits;

/**
 * Finds V.110 or A-TRAU frames at any position in a stream of bits. Neither can be imitated by its own content, so each
 * frame is found by its own pattern, and a slip costs only the frame that it falls in.
 */
public final class FrameFinder {
    /** What the stream held. */
    public interface Listener {
        /** Takes a frame, in the first bits of an array that is only lent. */
        void frame(long[] bits);

        /** Hears that the time of a frame has passed without one. */
        void gap();
    }

    private final int length;
    private final int zeros;
    private final Predicate<long[]> pattern;
    private final Listener listener;
    private final BitRing ring = new BitRing();
    private final long[] bits = new long[Bits.WORDS];

    private long due;
    private long searched;

    private FrameFinder(int length, int zeros, Predicate<long[]> pattern, Listener listener) {
        this.length = length;
        this.zeros = zeros;
        this.pattern = pattern;
        this.listener = listener;
    }

    public static FrameFinder v110(Listener listener) {
        return new FrameFinder(V110Frame.BITS, 8, V110Frame::isFrame, listener);
    }

    public static FrameFinder aTrau(Listener listener) {
        return new FrameFinder(ATrauFrame.BITS, 16, ATrauFrame::isFrame, listener);
    }

    /** Takes the low {@code count} bits of a value, 1 to 64. */
    public void push(long value, int count) {
        ring.append(value, count);
        find();
    }

    /** Takes note of 1 to 64 bits that were lost. No frame that they touch is found. */
    public void skip(int count) {
        ring.append(-1, count);
        searched = ring.end();
        find();
    }

    private void find() {
        long last = ring.end() - length;
        while (true) {
            long start = Math.max(searched, ring.findHeader(searched, last, zeros));
            if (due <= last && start > due) {
                due += length;
                listener.gap();
            } else if (start > last) {
                searched = start;
                return;
            } else {
                ring.read(start, bits);
                searched = start + 1;
                if (pattern.test(bits)) {
                    due = start + length;
                    listener.frame(bits);
                }
            }
        }
    }
}
