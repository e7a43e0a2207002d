package org.traugw.gateway.media;

import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;

/**
 * Numbers a call's uplink frames through, from channel to channel. RTP timestamps and Iu UP's frame numbers are made from
 * them, and each timeslot counts from a start of its own.
 */
public final class FrameNumbers {
    private static final long NONE = Long.MIN_VALUE;
    private static final long FRAME = TimeUnit.MILLISECONDS.toNanos(20);

    private long shift;
    private long last = NONE;
    private long lastTime;
    private boolean otherChannel;

    /** Hears that the next frame will come from another channel. */
    void changeChannel() {
        otherChannel = last != NONE;
    }

    /** Returns the call's number for a frame of its channel. A break between two channels keeps its length. */
    long of(long channelsNumber, long now) {
        if (otherChannel) {
            otherChannel = false;
            shift = last + Math.max(1, (now - lastTime + FRAME / 2) / FRAME) - channelsNumber;
        }
        last = channelsNumber + shift;
        lastTime = now;
        return last;
    }

    long last() {
        return last;
    }

    /** Tells whether they differ from the channel's, and so must be saved. */
    public boolean isShifted() {
        return shift != 0;
    }

    public void save(ByteBuffer out) {
        out.putLong(shift);
    }

    public void resume(ByteBuffer in) {
        shift = in.getLong();
    }
}
