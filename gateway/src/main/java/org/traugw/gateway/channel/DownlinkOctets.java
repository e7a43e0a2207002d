package org.traugw.gateway.channel;

import java.util.Arrays;
import org.traugw.codec.frame.FrameSerializer;
import org.traugw.codec.frame.SubSlot;

/** The coming octets of a timeslot's downlink, into which each channel writes a whole frame when its first bit is due. */
final class DownlinkOctets {
    /** Enough for a frame's 160 octets, the 159 by which time alignment may delay the next, and the 32 of one take. */
    private static final int SIZE = 512;

    private static final byte IDLE = (byte) 0xff;

    private final byte[] ring = new byte[SIZE];
    private long time;

    /** From this time on, all is idle. */
    private long written;

    DownlinkOctets() {
        Arrays.fill(ring, IDLE);
    }

    /** Returns how many octets have been taken. */
    long time() {
        return time;
    }

    /** Writes a frame from a time on that has not passed, and returns the time at which it ends. */
    long write(SubSlot subSlot, long start, FrameSerializer frame) {
        int width = subSlot.rate().width();
        long at = start;
        for (int left = frame.remaining() / width, count; left > 0; left -= count, at += count) {
            count = Math.min(Math.min(left, SubSlot.MAX_OCTETS), SIZE - index(at));
            subSlot.merge(frame.take(count * width), ring, index(at), count);
        }
        written = Math.max(written, at);
        return at;
    }

    /** Moves the next octets to an array that comes set to all ones. */
    void take(byte[] octets, int offset, int count) {
        for (int done = 0, run; done < count && time < written; done += run) {
            int at = index(time + done);
            run = Math.min(count - done, SIZE - at);
            System.arraycopy(ring, at, octets, offset + done, run);
            Arrays.fill(ring, at, at + run, IDLE);
        }
        time += count;
    }

    private static int index(long time) {
        return (int) time & (SIZE - 1);
    }
}
