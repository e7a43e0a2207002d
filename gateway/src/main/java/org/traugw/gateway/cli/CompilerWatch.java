package org.traugw.gateway.cli;

import java.util.function.LongSupplier;

/**
 * Tells when the JIT has worked off what a rehearsal gives it. A fixed time would not do: on a busy host, the same work takes
 * several times as long. Only one thread may ask.
 */
final class CompilerWatch {
    /** Until then, the paths that run once for a packet have not been taken often enough to be compiled. */
    private static final long AT_LEAST_MILLIS = 8000;

    /** On a host that has nothing to spare, a lukewarm standby is better than none. */
    private static final long AT_MOST_MILLIS = 60_000;

    private static final long WINDOW_MILLIS = 2000;

    /** With a backlog, a compiler is at work all the time. Without, it still finds the rarer paths for half of it. */
    private static final double BACKLOG_SHARE = 0.8;

    private final LongSupplier clock;
    private final LongSupplier compiling;
    private final long start;
    private long windowStart;
    private long compiledBefore;
    private boolean done;

    /** Takes the time, and the time that all compilations have lasted so far, in milliseconds. */
    CompilerWatch(LongSupplier clock, LongSupplier compiling) {
        this.clock = clock;
        this.compiling = compiling;
        start = clock.getAsLong();
        windowStart = start;
        compiledBefore = compiling.getAsLong();
    }

    boolean isDone() {
        long now = clock.getAsLong();
        if (!done && now - windowStart >= WINDOW_MILLIS) {
            long compiled = compiling.getAsLong();
            boolean backlog = compiled - compiledBefore > BACKLOG_SHARE * (now - windowStart);
            done = now - start >= (backlog ? AT_MOST_MILLIS : AT_LEAST_MILLIS);
            windowStart = now;
            compiledBefore = compiled;
        }
        return done;
    }
}
