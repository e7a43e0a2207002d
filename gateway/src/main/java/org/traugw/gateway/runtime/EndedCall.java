package org.traugw.gateway.runtime;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.quality.Listening;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.runtime.history.CallRecord;
import org.traugw.gateway.runtime.history.Verdict;
import org.traugw.gateway.text.Names;

/** The figures of a call that has just been closed. They are taken on its loop; the record is made from them elsewhere. */
record EndedCall(
        CallInfo info,
        Status.CallState state,
        @Nullable String lineName,
        @Nullable Codec codec,
        Listening farEnd,
        Listening mobile,
        long worstJitterNanos) {
    static EndedCall of(CallTable.Entry entry) {
        Call call = entry.call();
        Listening farEnd = call.meter().farEnd();
        return new EndedCall(
                entry.info(),
                Status.CallState.of(entry),
                entry.line().name(),
                codec(call, farEnd),
                farEnd,
                call.meter().mobile(),
                call.session().reception().worstJitterNanos());
    }

    CallRecord record(Instant ended, EndReason reason, List<Finding> problems) {

        Verdict verdict = Verdict.of(farEnd, mobile, problems, codec != null && !codec.isSpeech());
        Status.Quality quality = state.quality();
        return new CallRecord(
                state.id(),
                state.callId(),
                state.origin(),
                state.endpoint(),
                state.endpoints(),
                state.namedEndpoint(),
                state.moves(),
                state.movedFrom(),
                info.spec().endpoint().line(),
                lineName,
                state.started(),
                ended.toString(),
                state.seconds(),
                Names.label(reason),
                codec == null ? null : codec.toString(),
                state.payload(),
                state.listen(),
                state.mgw(),
                quality.packetsSent(),
                quality.packetsReceived(),
                quality.packetsLost(),
                quality.jitterMs(),
                Status.Quality.millis(worstJitterNanos),
                quality.roundTripMs(),
                CallRecord.Speech.of(farEnd, ended),
                CallRecord.Speech.of(mobile, ended),
                verdict.damage(),
                verdict.troubled(),
                problems,
                verdict.text(),
                state.counts());
    }

    /** A call that follows the BTS has the codec that it last carried. Its sub-slot may be idle by now. */
    private static @Nullable Codec codec(Call call, Listening farEnd) {
        Codec agreed = call.spec().media().codec();
        Codec running = call.channel().codec();
        return agreed != null ? agreed : running != null ? running : farEnd.codec();
    }
}
