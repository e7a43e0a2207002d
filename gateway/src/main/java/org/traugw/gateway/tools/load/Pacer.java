package org.traugw.gateway.tools.load;

import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.traugw.gateway.net.Loop;

/** Runs an action for every millisecond. Like an E1 it never loses time: after a stall it catches up. */
public final class Pacer {
    /** The milliseconds in a frame. */
    public static final int PERIOD = 20;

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

    /** One at a time even when it is behind, so that each is sent by itself and the sockets are read in between. */
    private void tick() {
        long milli = done;
        done = milli + 1;
        action.accept(milli);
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
