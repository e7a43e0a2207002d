package org.traugw.gateway.runtime;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.runtime.history.CallHistory;
import org.traugw.gateway.runtime.history.CallRecord;
import org.traugw.gateway.runtime.history.MosHistogram;
import org.traugw.gateway.runtime.history.RecordLog;
import org.traugw.gateway.text.Names;
import org.traugw.metrics.GatewayMetrics;

/** Counts calls as they start and end, and gives the record of each that ends to the history and the log. */
final class CallRecords {
    private final CallHistory history;
    private final MosHistogram mos;
    private final Map<CallInfo.Origin, Runnable> started = new EnumMap<>(CallInfo.Origin.class);
    private final Map<EndReason, Runnable> ended = new EnumMap<>(EndReason.class);

    private boolean kept = true;

    CallRecords(CallHistory history, GatewayMetrics metrics) {
        this.history = history;
        mos = new MosHistogram(metrics);
        for (CallInfo.Origin origin : CallInfo.Origin.values()) {
            started.put(origin, metrics.counter("calls.started", "Calls set up", "origin", origin.toString()));
        }
        for (EndReason reason : EndReason.values()) {
            ended.put(reason, metrics.counter("calls.ended", "Calls ended", "reason", Names.label(reason)));
        }
    }

    void setKept(boolean kept) {
        this.kept = kept;
        if (kept) {
            history.recall();
        }
    }

    void started(CallInfo.Origin origin) {
        if (kept) {
            Objects.requireNonNull(started.get(origin)).run();
        }
    }

    /** Takes an ended call, with the problems that were found while it lasted. */
    void ended(EndedCall call, EndReason reason, List<Finding> problems) {
        if (!kept) {
            return;
        }
        Objects.requireNonNull(ended.get(reason)).run();
        mos.add(call.farEnd(), call.mobile());
        CallRecord record = call.record(Instant.now().truncatedTo(ChronoUnit.MILLIS), reason, problems);
        history.add(record);
        RecordLog.write(record);
    }
}
