package org.traugw.gateway.tools.load;

import java.util.concurrent.TimeUnit;
import org.traugw.gateway.tools.sim.SampleChecker;

/** The longest time that one direction of a call has gone without an intact frame, beyond the 20 ms between any two. */
final class Gaps {
    private static final long FRAME = TimeUnit.MILLISECONDS.toNanos(20);

    private final SampleChecker checker;
    private long heard;
    private long lastHeard;
    private long longest;

    Gaps(SampleChecker checker, long now) {
        this.checker = checker;
        lastHeard = now;
    }

    /** Call it whenever the checker has been given a frame. */
    void note(long now) {
        if (checker.intact() != heard) {
            heard = checker.intact();
            longest = Math.max(longest, now - lastHeard - FRAME);
            lastHeard = now;
        }
    }

    /** Returns the longest in nanoseconds, counting one that has not ended, and starts anew. */
    long take(long now) {
        long gap = Math.max(longest, now - lastHeard - FRAME);
        longest = 0;
        return gap;
    }
}
