package org.traugw.codec.frame;

import org.traugw.codec.internal.Bits;

/**
 * A control field's place in a frame. A synchronisation bit may cut it in two; otherwise {@code tailWidth} is 0. Being
 * a record, a constant field compiles down to a shift and a mask.
 */
record Field(int at, int width, int tailAt, int tailWidth) {
    int get(TrauFrame frame) {
        long head = Bits.get(frame.words, at, width);
        return (int) (tailWidth == 0 ? head : (head << tailWidth) | Bits.get(frame.words, tailAt, tailWidth));
    }

    boolean isSet(TrauFrame frame) {
        return get(frame) != 0;
    }

    void set(TrauFrame frame, int value) {
        Bits.set(frame.words, at, width, value >>> tailWidth);
        if (tailWidth != 0) {
            Bits.set(frame.words, tailAt, tailWidth, value);
        }
    }

    void set(TrauFrame frame, boolean value) {
        set(frame, value ? 1 : 0);
    }
}
