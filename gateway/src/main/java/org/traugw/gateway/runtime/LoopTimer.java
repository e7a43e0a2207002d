package org.traugw.gateway.runtime;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.signalling.FrameOutbox;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;

/** The one timer of a loop, which all its lines share. After a stall it does not replay the ticks that it missed. */
final class LoopTimer {
    private static final long PERIOD = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long DEAD = TimeUnit.SECONDS.toNanos(5);

    private final Loop loop;
    private final List<Line> lines = new CopyOnWriteArrayList<>();
    private final FrameOutbox signalling = new FrameOutbox();
    private final Future<?> timer;
    private final DoubleConsumer lateness;
    private @Nullable ByteBuffer saving;
    private long lastTick;
    private volatile long lastWorking;

    LoopTimer(Loop loop, DoubleConsumer lateness) {
        this.lateness = lateness;
        this.loop = loop;
        lastTick = loop.now();
        lastWorking = lastTick;
        timer = Loops.repeat(loop, TimeUnit.NANOSECONDS.toMillis(PERIOD), "a loop's timer", this::tick);
    }

    private void tick() {
        long now = loop.now();
        lateness.accept(Math.max(0, now - lastTick - PERIOD) / 1e9);
        lastTick = now;
        boolean working = loop.isWorking();
        for (Line line : loop.isOnline() ? lines : List.<Line>of()) {
            try {
                line.tick(now);
            } catch (Throwable e) {
                working = false;
                InternalErrors.report("the timer of line " + line.number(), e);
            }
        }
        signalling.tick(now);
        if (working) {
            lastWorking = now;
        }
    }

    /** Has the loop save one of its lines. */
    Future<LineSnapshot> save(Line line) {
        return loop.executor().submit(() -> {
            saving = saving == null ? ByteBuffer.allocate(SavedLine.MAX_OCTETS) : saving.clear();
            line.save(saving);
            ByteBuffer parts = ByteBuffer.wrap(Arrays.copyOf(saving.array(), saving.position()));
            return new LineSnapshot(line.number(), System.currentTimeMillis(), parts);
        });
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

    /** Tells whether the loop has lately both worked through its datagrams and served the timers of all its lines. */
    boolean isAlive() {
        return loop.now() - lastWorking < DEAD;
    }

    void stop() {
        timer.cancel(false);
    }
}
