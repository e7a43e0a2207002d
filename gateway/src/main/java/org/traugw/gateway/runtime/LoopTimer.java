package org.traugw.gateway.runtime;

import io.netty.util.concurrent.ScheduledFuture;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import org.traugw.gateway.abis.signalling.FrameOutbox;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.gateway.net.Loop;

/** The one timer of a loop, which all its lines share. After a stall it does not replay the ticks that it missed. */
final class LoopTimer {
    private static final long PERIOD = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long DEAD = TimeUnit.SECONDS.toNanos(5);

    private final Loop loop;
    private final List<Line> lines = new CopyOnWriteArrayList<>();
    private final FrameOutbox signalling = new FrameOutbox();
    private final ScheduledFuture<?> timer;
    private final DoubleConsumer lateness;
    private volatile long lastTick;

    LoopTimer(Loop loop, DoubleConsumer lateness) {
        this.lateness = lateness;
        this.loop = loop;
        lastTick = loop.now();
        timer = loop.executor().scheduleWithFixedDelay(this::tick, PERIOD, PERIOD, TimeUnit.NANOSECONDS);
    }

    private void tick() {
        long now = loop.now();
        lateness.accept(Math.max(0, now - lastTick - PERIOD) / 1e9);
        lastTick = now;
        for (Line line : lines) {
            try {
                line.tick(now);
            } catch (RuntimeException e) {
                InternalErrors.report("a line's timer", e);
            }
        }
        signalling.tick(now);
    }

    Loop loop() {
        return loop;
    }

    /** Returns where the loop's lines put their LAPD frames for the BSC. */
    FrameOutbox signalling() {
        return signalling;
    }

    List<Line> lines() {
        return lines;
    }

    boolean isAlive() {
        return loop.now() - lastTick < DEAD;
    }

    void stop() {
        timer.cancel(false);
    }
}
