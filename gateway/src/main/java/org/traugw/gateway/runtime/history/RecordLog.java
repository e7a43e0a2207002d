package org.traugw.gateway.runtime.history;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;
import org.traugw.gateway.runtime.diagnosis.Finding;

/** Logs a call's record as one flat line. What is null in the record is left out, so that a number is always a number. */
public final class RecordLog {
    private static final Logger LOG = LoggerFactory.getLogger(RecordLog.class);

    private final Map<String, Object> fields = new LinkedHashMap<>();

    private RecordLog() {}

    public static void write(CallRecord record) {
        LoggingEventBuilder line = LOG.atInfo();
        for (Map.Entry<String, Object> field : new RecordLog().fieldsOf(record).entrySet()) {
            line = line.addKeyValue(field.getKey(), field.getValue());
        }
        line.log("call ended");
    }

    private Map<String, Object> fieldsOf(CallRecord record) {
        put("reason", record.reason());
        put("id", record.id());
        put("origin", record.origin());
        put("call_id", record.callId());
        put("endpoint", record.endpoint());
        put("codec", Objects.requireNonNullElse(record.codec(), "any"));
        put("mgw", Objects.requireNonNullElse(record.mgw(), "none"));
        put("seconds", record.seconds());
        put("packets_sent", record.packetsSent());
        put("packets_received", record.packetsReceived());
        put("packets_lost", record.packetsLost());
        put("jitter_ms", record.jitterMs());
        put("worst_jitter_ms", record.worstJitterMs());
        put("round_trip_ms", record.roundTripMs());
        put("started", record.started());
        put("ended", record.ended());
        put("endpoints", record.endpoints().size() > 1 ? String.join(",", record.endpoints()) : null);
        put("named_endpoint", record.namedEndpoint());
        put("moves", record.moves());
        put("moved_from", record.movedFrom().isEmpty() ? null : String.join(",", record.movedFrom()));
        put("line", record.line());
        put("line_name", record.lineName());
        put("listen", record.listen());
        put("payload", record.payload());
        putSpeech("uplink_", record.uplink());
        putSpeech("downlink_", record.downlink());
        put("damage", record.damage());
        put("troubled", record.troubled());
        String reasons =
                record.problems().stream().map(Finding::reason).distinct().collect(Collectors.joining(","));
        put("problems", reasons.isEmpty() ? null : reasons);
        fields.putAll(record.counts());
        put("verdict", record.verdict());
        return fields;
    }

    private void putSpeech(String prefix, CallRecord.Speech speech) {
        put(prefix + "frames", speech.frames());
        put(prefix + "concealed_percent", speech.concealedPercent());
        put(prefix + "longest_gap_ms", speech.longestGapMs());
        put(prefix + "longest_gap_at", speech.longestGapAt());
        put(prefix + "damage_radio", speech.damage().radio());
        put(prefix + "damage_tunnel", speech.damage().tunnel());
        put(prefix + "damage_core", speech.damage().core());
        put(prefix + "mos", speech.mos());
        put(prefix + "clean_mos", speech.cleanMos());
    }

    private void put(String name, @Nullable Object value) {
        if (value != null) {
            fields.put(name, value);
        }
    }
}
