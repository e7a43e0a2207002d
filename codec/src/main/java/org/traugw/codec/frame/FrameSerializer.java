package org.traugw.codec.frame;

import java.util.Arrays;
import org.traugw.codec.internal.Bits;

/** Hands out the bits of one TRAU frame after another, with the T bits that time alignment adds or leaves out. */
public final class FrameSerializer {
    /** A frame, then the ones of the longest delay. */
    private final long[] words = new long[10];

    private int position;
    private int end;

    public FrameSerializer() {
        Arrays.fill(words, -1);
    }

    /** Returns how many bits are left before the next frame is needed. */
    public int remaining() {
        return end - position;
    }

    /**
     * Starts on a frame.
     *
     * @param shift by how many steps of 125 µs to delay the frame after it, up to 159; or, down to -2, to advance it
     */
    public void load(TrauFrame frame, int shift) {
        int length = frame.rate().frameBits();
        Bits.copy(frame.words, words);
        if (length < 64 * Bits.WORDS) {
            words[2] |= 0xffffffffL;
            words[3] = -1;
            words[4] = -1;
        }
        position = 0;
        end = length + shift * frame.rate().width();
    }

    /** Returns the next 1 to 64 of the {@linkplain #remaining remaining} bits, in the low end of the result. */
    public long take(int count) {
        long bits = Bits.get(words, position, count);
        position += count;
        return bits;
    }
}
