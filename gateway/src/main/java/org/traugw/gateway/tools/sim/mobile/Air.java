package org.traugw.gateway.tools.sim.mobile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.LongSupplier;

/** What mobiles have in common: the cells within their reach, and the time in milliseconds. */
public final class Air {
    private record Timer(long due, Runnable action) {}

    private final LongSupplier clock;
    private final List<Cell> cells = new ArrayList<>();
    private final Queue<Timer> timers = new PriorityQueue<>(Comparator.comparingLong(Timer::due));

    public Air(LongSupplier clock) {
        this.clock = clock;
    }

    public void add(Cell cell) {
        cells.add(cell);
    }

    /** Runs the mobiles' timers. */
    public void tick() {
        while (!timers.isEmpty() && timers.element().due() <= now()) {
            timers.remove().action().run();
        }
    }

    Optional<Cell> cell(int bcchArfcn) {
        return cells.stream().filter(cell -> cell.bcchArfcn() == bcchArfcn).findAny();
    }

    long now() {
        return clock.getAsLong();
    }

    void after(int millis, Runnable action) {
        timers.add(new Timer(now() + millis, action));
    }
}
