package org.traugw.gateway.runtime.history;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A search for ended calls. What is null or empty does not narrow it.
 *
 * @param call our id of the call, or its controller's
 * @param since with {@code until}, a span that the call must overlap
 */
public record HistoryQuery(
        List<Integer> lines,
        @Nullable String call,
        @Nullable String endpoint,
        @Nullable Instant since,
        @Nullable Instant until,
        boolean troubledOnly,
        int limit) {

    boolean matches(CallHistory.Entry entry) {
        CallRecord record = entry.record();
        return (lines.isEmpty() || lines.contains(record.line()))
                && (call == null || call.equalsIgnoreCase(record.id()) || call.equalsIgnoreCase(record.callId()))
                && (endpoint == null || record.everyEndpoint().anyMatch(endpoint::equalsIgnoreCase))
                && (since == null || !entry.ended().isBefore(since))
                && (until == null || !entry.started().isAfter(until))
                && (!troubledOnly || record.troubled());
    }
}
