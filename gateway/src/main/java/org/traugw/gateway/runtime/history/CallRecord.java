package org.traugw.gateway.runtime.history;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.quality.Listening;
import org.traugw.gateway.runtime.diagnosis.Finding;

/**
 * An ended call, in the form that the API serves and the file holds. The manual's page on call records has each field.
 *
 * @param uplink what the far end heard
 * @param downlink what the mobile heard
 * @param damage where most of the concealed frames were lost, or null if they were too few to matter
 * @param troubled whether it had a problem, or a MOS well under its codec's
 */
public record CallRecord(
        String id,
        String callId,
        String origin,
        String endpoint,
        List<String> endpoints,
        String namedEndpoint,
        int moves,
        List<String> movedFrom,
        int line,
        @Nullable String lineName,
        String started,
        String ended,
        long seconds,
        String reason,
        @Nullable String codec,
        String payload,
        String listen,
        @Nullable String mgw,
        long packetsSent,
        long packetsReceived,
        long packetsLost,
        double jitterMs,
        double worstJitterMs,
        @Nullable Double roundTripMs,
        Speech uplink,
        Speech downlink,
        @Nullable String damage,
        boolean troubled,
        List<Finding> problems,
        String verdict,
        Map<String, Long> counts) {

    /** A line of the file may be from a release whose calls did not move. */
    public CallRecord {
        namedEndpoint = namedEndpoint == null ? endpoint : namedEndpoint;
        movedFrom = movedFrom == null ? List.of() : movedFrom;
    }

    /** Returns the endpoints that it has been on or known by. */
    Stream<String> everyEndpoint() {
        return Stream.concat(Stream.concat(endpoints.stream(), movedFrom.stream()), Stream.of(namedEndpoint));
    }

    /** One direction's speech. If there was none, it has neither a share of concealed frames nor a MOS. */
    public record Speech(
            long frames,
            @Nullable Double concealedPercent,
            long longestGapMs,
            @Nullable String longestGapAt,
            Damage damage,
            @Nullable Double mos,
            @Nullable Double cleanMos) {
        public static Speech of(Listening listening, Instant now) {
            boolean any = listening.frames() > 0;
            Instant gapStart = now.minusNanos(listening.longestGapAge()).truncatedTo(ChronoUnit.MILLIS);
            return new Speech(
                    listening.frames(),
                    any ? round(listening.concealedPercent()) : null,
                    20 * listening.longestGap(),
                    listening.longestGap() == 0 ? null : gapStart.toString(),
                    new Damage(listening.radio(), listening.tunnel(), listening.core()),
                    any ? round(listening.mos()) : null,
                    any ? round(listening.cleanMos()) : null);
        }

        private static double round(double value) {
            return Math.round(100 * value) / 100.0;
        }
    }

    /** The concealed frames, by where they were lost. */
    public record Damage(long radio, long tunnel, long core) {}
}
