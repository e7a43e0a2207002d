package org.traugw.gateway.runtime.history;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;
import org.traugw.metrics.GatewayMetrics;

/** The records of the last calls. Thread-safe, with a lock of its own that is held for neither a search nor the file. */
public final class CallHistory implements AutoCloseable {
    /** A record with its times parsed. */
    record Entry(CallRecord record, Instant started, Instant ended) {
        static Entry of(CallRecord record) {
            return new Entry(record, Instant.parse(record.started()), Instant.parse(record.ended()));
        }
    }

    private final Deque<Entry> newestFirst = new ArrayDeque<>();
    private final HistoryWriter writer;
    private int capacity;
    private @Nullable Path file;

    public CallHistory(Config.History config, GatewayMetrics metrics) {
        writer = new HistoryWriter(metrics);
        capacity = config.calls();
        file = config.file();
    }

    /** Takes other settings, for the calls that end from now on. */
    public synchronized void configure(Config.History config) {
        capacity = config.calls();
        file = config.file();
        trim();
    }

    /** Starts reading the records that earlier processes have left in the file. Call it once, before any is added. */
    public synchronized void recall() {
        if (file != null) {
            writer.read(file, capacity, this::addOlder);
        }
    }

    private synchronized void addOlder(List<Entry> older) {
        newestFirst.addAll(older);
        trim();
    }

    public synchronized void add(CallRecord record) {
        newestFirst.addFirst(Entry.of(record));
        trim();
        if (file != null) {
            writer.append(file, record);
        }
    }

    private void trim() {
        while (newestFirst.size() > capacity) {
            newestFirst.removeLast();
        }
    }

    /** Returns the records that match, the last to end first. */
    public List<CallRecord> search(HistoryQuery query) {
        return entries().stream()
                .filter(query::matches)
                .limit(query.limit())
                .map(Entry::record)
                .toList();
    }

    public Optional<CallRecord> find(String id) {
        return entries().stream()
                .map(Entry::record)
                .filter(record -> record.id().equalsIgnoreCase(id))
                .findFirst();
    }

    private synchronized List<Entry> entries() {
        return List.copyOf(newestFirst);
    }

    /** Waits a little for the file to be written. */
    @Override
    public void close() {
        writer.close();
    }
}
