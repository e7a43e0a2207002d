package org.traugw.metrics;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The counts of a line, or of one of its parts, which then count for the line too. Only the line's loop writes. */
public final class Tally {
    private static final Event[] EVENTS = Event.values();

    private final Counters counts = new Counters(EVENTS.length);
    private final @Nullable Tally whole;

    public Tally() {
        this(null);
    }

    private Tally(@Nullable Tally whole) {
        this.whole = whole;
    }

    /** Returns a new tally that also counts into this one. */
    public Tally part() {
        return new Tally(this);
    }

    public void count(Event event) {
        add(event, 1);
    }

    public void add(Event event, long amount) {
        counts.add(event.ordinal(), amount);
        if (whole != null) {
            whole.add(event, amount);
        }
    }

    public long get(Event event) {
        return counts.get(event.ordinal());
    }

    /** Returns the counts that are not zero, by their events' names in lower case. */
    public Map<String, Long> snapshot() {
        Map<String, Long> snapshot = new LinkedHashMap<>();
        for (Event event : EVENTS) {
            if (get(event) != 0) {
                snapshot.put(event.name().toLowerCase(Locale.ROOT), get(event));
            }
        }
        return snapshot;
    }
}
