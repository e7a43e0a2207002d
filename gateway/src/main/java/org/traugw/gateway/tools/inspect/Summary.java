package org.traugw.gateway.tools.inspect;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Names;

/**
 * What a recording holds. The components' names are the keys of the JSON output. Times are seconds from the start.
 *
 * @param packets for a capture, how many packets it has, and how many of them belong to no stream
 */
record Summary(
        String file,
        String format,
        double seconds,
        @Nullable Packets packets,
        List<Stream> streams,
        List<String> warnings) {

    /**
     * The counts of a capture.
     *
     * @param otherUdpByKind what the datagrams in no stream are
     * @param notUdpByKind what the packets hold that gave no datagram
     * @param unwrapped how many datagrams came out of each wrapping
     */
    record Packets(
            long total,
            long otherUdp,
            long notUdp,
            Map<String, Long> otherUdpByKind,
            Map<String, Long> notUdpByKind,
            Map<String, Long> unwrapped) {}

    /** One direction of a UDP flow, one source of it if it is RTP, or the whole of a file that is not a capture. */
    record Stream(
            @Nullable Integer stream,
            String kind,
            @Nullable String from,
            @Nullable String to,
            Map<String, Object> transport,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Format> formats,
            List<Traffic> subSlots,
            List<Unused> unused) {
        Stream withSubSlots(List<Traffic> others) {
            return new Stream(stream, kind, from, to, transport, formats, others, unused);
        }
    }

    /**
     * What RTP packets of one payload type carry.
     *
     * @param names the codec and the payload format, or else the encoding, as far as they are known
     * @param counts how many frames there are of each class, and how many bad payloads
     */
    record Format(
            int payloadType, long packets, @JsonAnyGetter Map<String, String> names, Map<String, Long> counts) {
        static Format named(int payloadType, long packets, @Nullable String encoding) {
            return new Format(
                    payloadType, packets, encoding == null ? Map.of() : Map.of("encoding", encoding), Map.of());
        }

        Format withBadPayloads(long bad) {
            Map<String, Long> all = new LinkedHashMap<>(counts);
            if (bad > 0) {
                all.put("bad_payloads", bad);
            }
            return new Format(payloadType, packets + bad, names, all);
        }
    }

    /**
     * The frames of a sub-slot.
     *
     * @param runs the first of the {@code runCount} runs
     * @param counts for each field, how many frames had each of its values
     */
    record Traffic(
            @Nullable Integer timeslot,
            String subSlot,
            String direction,
            long frames,
            long syncLosses,
            long runCount,
            List<Run> runs,
            Map<String, Map<String, Long>> counts,
            @Nullable Text text) {
        Traffic withDirection(String known) {
            return new Traffic(timeslot, subSlot, known, frames, syncLosses, runCount, runs, counts, text);
        }
    }

    /**
     * The characters of an asynchronous data call.
     *
     * @param sample the first of them, escaped
     */
    record Text(long characters, String parity, long missingStopBits, long breaks, String sample) {}

    /** Frames in unbroken synchronisation: as a rule, a call. */
    record Run(double start, double end, long frames, Ending endedBy) {}

    enum Ending {
        IDLE,
        ALARM,
        SYNC_LOSS,
        /** The packets stopped for a while, or started anew. */
        GAP,
        END_OF_INPUT;

        @JsonValue
        String label() {
            return Names.label(this);
        }
    }

    /** A sub-slot without frames, or with null a whole timeslot. */
    record Unused(@Nullable Integer timeslot, @Nullable String subSlot, String content) {}

    static double seconds(long micros) {
        return micros / 1e6;
    }
}
