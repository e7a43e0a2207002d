package org.traugw.gateway.media.rtp;

import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/**
 * A jitter buffer's frames, by their numbers, in one array of which each takes a cache line's length. A slot remembers its
 * frame after it has been played, so that a duplicate is known.
 */
final class FrameSlots {
    /** Room for the longest delay and, on top of it, a packet of 780 ms. */
    static final int COUNT = 64;

    private static final Codec[] CODECS = Codec.values();
    private static final FrameClass[] CLASSES = FrameClass.values();

    // The longs of a slot
    private static final int NUMBER = 0;
    private static final int KIND = 1;
    private static final int WAITING = 2;
    private static final int BITS = 3;
    private static final int SLOT = 8;

    private final long[] slots = new long[COUNT * SLOT];

    FrameSlots() {
        for (int number = 0; number < COUNT; number++) {
            slots[at(number) + NUMBER] = Long.MIN_VALUE;
        }
    }

    /** Takes a frame with its RTP timestamp. */
    void put(long number, TrafficFrame frame, int timestamp) {
        int at = at(number);
        slots[at + NUMBER] = number;
        slots[at + KIND] = frame.frameClass().ordinal()
                | (frame.codec().ordinal() << 8)
                | ((frame.mode() & 0xff) << 16)
                | ((frame.request() & 0xffL) << 24)
                | ((long) timestamp << 32);
        slots[at + WAITING] = 1;
        System.arraycopy(frame.bits(), 0, slots, at + BITS, SLOT - BITS);
    }

    void get(long number, TrafficFrame out) {
        long kind = slots[at(number) + KIND];
        out.start(CODECS[(byte) (kind >> 8)], CLASSES[(byte) kind]);
        out.setMode((byte) (kind >> 16));
        out.setRequest((byte) (kind >> 24));
        System.arraycopy(slots, at(number) + BITS, out.bits(), 0, SLOT - BITS);
    }

    /** Ends a frame's wait, and tells whether there was one. */
    boolean release(long number) {
        boolean waiting = knows(number) && slots[at(number) + WAITING] != 0;
        if (waiting) {
            slots[at(number) + WAITING] = 0;
        }
        return waiting;
    }

    /** Tells whether a frame of this number has been put in. */
    boolean knows(long number) {
        return slots[at(number) + NUMBER] == number;
    }

    /** Tells whether this frame has been put in under this number, as far as its class and first bits show. */
    boolean knows(long number, TrafficFrame frame) {
        return knows(number)
                && frameClass(number) == frame.frameClass()
                && (frame.frameClass() == FrameClass.NO_DATA
                        || (slots[at(number) + BITS] ^ frame.bits()[0]) >>> 32 == 0);
    }

    /** Tells whether the frame that has been put in under this number had this timestamp. */
    boolean hasTimestamp(long number, int timestamp) {
        return knows(number) && (int) (slots[at(number) + KIND] >> 32) == timestamp;
    }

    boolean hasNoDataWaiting(long number) {
        return slots[at(number) + WAITING] != 0 && frameClass(number) == FrameClass.NO_DATA;
    }

    private FrameClass frameClass(long number) {
        return CLASSES[(byte) slots[at(number) + KIND]];
    }

    private static int at(long number) {
        return ((int) number & (COUNT - 1)) * SLOT;
    }
}
