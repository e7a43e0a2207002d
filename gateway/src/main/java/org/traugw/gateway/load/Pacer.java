package org.traugw.gateway.load;

import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.traugw.gateway.net.Loop;

/** Runs an action for every millisecond. Like an E1 it never loses time: after a stall it catches up. */
public final class Pacer {
    /** The milliseconds in a frame. */
    public static final int PERIOD = 20;

    /** Catching up goes in steps, so that the loop's sockets are read in between. */
    private static final int MAX_BURST = 4;

    private final Loop loop;
    private final LongConsumer action;
    private final long start;
    private final Future<?> timer;
    private volatile long done;

    public Pacer(Loop loop, LongConsumer action) {
        this.loop = loop;
        this.action = action;
        start = loop.now();
        timer = loop.executor().scheduleAtFixedRate(this::tick, 1, 1, TimeUnit.MILLISECONDS);
    }

    private void tick() {
        long until = Math.min(due(), done + MAX_BURST);
        for (long milli = done; milli < until; milli++) {
            action.accept(milli);
            done = milli + 1;
        }
    }

    private long due() {
        return TimeUnit.NANOSECONDS.toMillis(loop.now() - start);
    }

    /** Returns by how many milliseconds it is behind. */
    public long lag() {
        return due() - done;
    }

    public void stop() {
        timer.cancel(false);
    }
}
