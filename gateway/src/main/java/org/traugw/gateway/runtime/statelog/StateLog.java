package org.traugw.gateway.runtime.statelog;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs the changes that the media loops queue, on a thread of the caller's. What changes too often is held back, and the
 * state that it has come to is told at the end of the interval, so that the log's last word on it is true.
 */
public final class StateLog {
    /** How often {@link #write} is to be called. */
    public static final int PERIOD_MILLIS = 50;

    private static final Logger LOG = LoggerFactory.getLogger(StateLog.class);
    private static final int MAX_QUEUED = 8192;
    private static final int INTERVAL_SECONDS = 10;
    private static final int PER_SUBJECT = 6;

    /** Of a line's sub-slots together. A full E1 whose calls last a minute has 40. */
    private static final int PER_LINE = 60;

    /** Of more sub-slots that were held back, only the numbers are told. */
    private static final int NAMED_SUB_SLOTS = 4;

    private final Queue<StateChange> queue = new MpscAtomicArrayQueue<>(MAX_QUEUED);
    private final AtomicLong overflows = new AtomicLong();
    private final IntFunction<@Nullable String> lineNames;

    // Of the present interval, which begins with the first change after the last one
    private final Map<Integer, LineInterval> lines = new TreeMap<>();
    private long intervalStart;

    public StateLog(IntFunction<@Nullable String> lineNames) {
        this.lineNames = lineNames;
    }

    void offer(StateChange change) {
        if (!queue.offer(change)) {
            overflows.incrementAndGet();
        }
    }

    /** Logs what has been queued. Only one thread may call it. */
    public void write(long now) {
        if (now - intervalStart >= TimeUnit.SECONDS.toNanos(INTERVAL_SECONDS)) {
            endInterval();
        }
        if (lines.isEmpty()) {
            intervalStart = now;
        }
        StateChange change;
        for (int i = 0; i < MAX_QUEUED && (change = queue.poll()) != null; i++) {
            lines.computeIfAbsent(change.line(), LineInterval::new).take(change);
        }
    }

    private void endInterval() {
        lines.values().forEach(LineInterval::tellHeld);
        lines.clear();
        long lost = overflows.getAndSet(0);
        if (lost > 0) {
            LOG.warn("{} changes of state came faster than they could be logged", lost);
        }
    }

    /** What one subject has done in the interval. */
    private static final class Subject {
        private int logged;
        private int held;
        private StateChange last;

        Subject(StateChange first) {
            last = first;
        }
    }

    private final class LineInterval {
        private final String prefix;
        private final Map<Object, Subject> subjects = new LinkedHashMap<>();
        private int loggedOfSubSlots;

        LineInterval(int line) {
            String name = lineNames.apply(line);
            prefix = "line " + line + (name == null ? "" : " (" + name + ")");
        }

        void take(StateChange change) {
            Subject subject = subjects.computeIfAbsent(change.subject(), unused -> new Subject(change));
            subject.last = change;
            if (subject.logged == PER_SUBJECT || (change.isOfSubSlot() && loggedOfSubSlots == PER_LINE)) {
                subject.held++;
            } else {
                subject.logged++;
                loggedOfSubSlots += change.isOfSubSlot() ? 1 : 0;
                LOG.info("{}: {}", prefix, change.sentence());
            }
        }

        void tellHeld() {
            Map<Boolean, List<Subject>> held = subjects.values().stream()
                    .filter(subject -> subject.held > 0)
                    .collect(Collectors.partitioningBy(subject -> subject.last.isOfSubSlot()));
            List<Subject> subSlots = held.getOrDefault(true, List.of());
            held.getOrDefault(false, List.of()).forEach(this::tellLast);
            if (subSlots.size() > NAMED_SUB_SLOTS) {
                tellNumbers(subSlots);
            } else {
                subSlots.forEach(this::tellLast);
            }
        }

        private void tellLast(Subject subject) {
            LOG.info(
                    "{}: {} (the last of {} held back for up to {} s)",
                    prefix,
                    subject.last.sentence(),
                    subject.held == 1 ? "1 change" : subject.held + " changes",
                    INTERVAL_SECONDS);
        }

        private void tellNumbers(List<Subject> subSlots) {
            Map<String, Long> states = subSlots.stream()
                    .collect(Collectors.groupingBy(
                            subject -> subject.last.predicate(), TreeMap::new, Collectors.counting()));
            LOG.info(
                    "{}: {} changes of {} sub-slots were held back for up to {} s; their last ones: {}",
                    prefix,
                    subSlots.stream().mapToInt(subject -> subject.held).sum(),
                    subSlots.size(),
                    INTERVAL_SECONDS,
                    states.entrySet().stream()
                            .map(state -> "'" + state.getKey() + "' " + state.getValue())
                            .collect(Collectors.joining(", ")));
        }
    }
}
