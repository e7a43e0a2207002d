package org.traugw.gateway.tunnel;

import java.util.function.IntConsumer;

/**
 * Says how many frames a tunnel should send: one for each that the BTS has sent. While the BTS is silent the local clock
 * stands in, and what it lets out is set against the frames that come, or are given up, later.
 */
final class TransmitClock {
    /** A peer that paused and will never catch up may cost the other direction this much when it returns. */
    private static final int MAX_CREDIT = 8 * E1.PERIOD;

    private final IntConsumer output;
    private final long maxCredit;

    private boolean running;

    private long lastHeard;

    /** The frames that the local clock has let out since the BTS was last heard. */
    private long timed;

    /** The frames that were sent ahead of the BTS's. */
    private long credit;

    TransmitClock(boolean synchronous, IntConsumer output) {
        maxCredit = synchronous ? Long.MAX_VALUE : MAX_CREDIT;
        this.output = output;
    }

    /** Starts the local clock without waiting for the BTS. */
    void start(long now) {
        running = true;
        lastHeard = now;
        timed = 0;
        credit = 0;
    }

    void stop() {
        running = false;
    }

    /** Takes frames that came from the BTS. */
    void heard(int frames, long now) {
        credit = Math.min(credit, maxCredit);
        running = true;
        lastHeard = now;
        timed = 0;
        advance(frames);
    }

    /** Takes frames of the BTS that came or were given up. */
    void advance(int frames) {
        long used = Math.min(credit, frames);
        credit -= used;
        if (frames > used) {
            output.accept((int) (frames - used));
        }
    }

    /** Lets time pass. The BTS is silent when it has not been heard for {@code patience} frames. */
    void tick(long now, int patience) {
        long elapsed = E1.frames(now - lastHeard);
        if (running && elapsed > patience) {

            int frames = (int) (elapsed - timed);
            timed = elapsed;
            credit += frames;
            output.accept(frames);
        }
    }

    /** Takes a time for which we were not running out of account. */
    void excuse(long nanos) {
        lastHeard += nanos;
    }
}
