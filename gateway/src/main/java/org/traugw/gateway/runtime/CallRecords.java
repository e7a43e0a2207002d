package org.traugw.gateway.runtime;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;
import org.traugw.gateway.text.Names;
import org.traugw.metrics.GatewayMetrics;

/** Counts calls as they start and end, and logs one record for each that ends. */
final class CallRecords {
    private static final Logger LOG = LoggerFactory.getLogger(CallRecords.class);

    private final Map<CallInfo.Origin, Runnable> started = new EnumMap<>(CallInfo.Origin.class);
    private final Map<EndReason, Runnable> ended = new EnumMap<>(EndReason.class);

    private boolean kept = true;

    CallRecords(GatewayMetrics metrics) {
        for (CallInfo.Origin origin : CallInfo.Origin.values()) {
            started.put(origin, metrics.counter("calls.started", "Calls set up", "origin", origin.toString()));
        }
        for (EndReason reason : EndReason.values()) {
            ended.put(reason, metrics.counter("calls.ended", "Calls ended", "reason", Names.label(reason)));
        }
    }

    void setKept(boolean kept) {
        this.kept = kept;
    }

    void started(CallInfo.Origin origin) {
        if (kept) {
            Objects.requireNonNull(started.get(origin)).run();
        }
    }

    void ended(Status.CallState call, EndReason reason) {
        if (!kept) {
            return;
        }
        Objects.requireNonNull(ended.get(reason)).run();
        LoggingEventBuilder record = LOG.atInfo()
                .addKeyValue("reason", Names.label(reason))
                .addKeyValue("id", call.id())
                .addKeyValue("origin", call.origin())
                .addKeyValue("call_id", call.callId())
                .addKeyValue("endpoint", call.endpoint())
                .addKeyValue("codec", Objects.requireNonNullElse(call.codec(), "any"))
                .addKeyValue("mgw", Objects.requireNonNullElse(call.mgw(), "none"))
                .addKeyValue("seconds", call.seconds())
                .addKeyValue("packets_sent", call.quality().packetsSent())
                .addKeyValue("packets_received", call.quality().packetsReceived())
                .addKeyValue("packets_lost", call.quality().packetsLost())
                .addKeyValue("jitter_ms", call.quality().jitterMs());
        for (Map.Entry<String, Long> count : call.counts().entrySet()) {
            record = record.addKeyValue(count.getKey(), count.getValue());
        }
        record.log("call ended");
    }
}
