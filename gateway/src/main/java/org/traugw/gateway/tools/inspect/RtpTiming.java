package org.traugw.gateway.tools.inspect;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The jitter (RFC 3550 6.4.1) and the longest gap of a source's packets, in the order of their arrival. */
final class RtpTiming {
    /** A timestamp that is further than this from the capture's clock, in microseconds, has been set anew. */
    private static final int LEAP = 3_000_000;

    /** By what factor the timestamps may run faster or slower than a clock, and still be taken for it. */
    private static final double CLOCK_TOLERANCE = 1.4;

    /** The jitter, if the timestamps run at one rate. No packet says which it is. */
    private static final class Clock {
        final int hertz;
        double jitter;
        double worst;
        double sum;
        long steps;
        double sent;
        double arrived;

        Clock(int hertz) {
            this.hertz = hertz;
        }

        void step(long micros, int ticks) {
            double due = ticks * 1e6 / hertz;
            if (Math.abs(micros - due) <= LEAP) {
                jitter += (Math.abs(micros - due) - jitter) / 16;
                worst = Math.max(worst, jitter);
                sum += jitter;
                steps++;
                sent += due;
                arrived += (double) micros;
            }
        }

        boolean fits() {
            return sent < arrived * CLOCK_TOLERANCE && arrived < sent * CLOCK_TOLERANCE;
        }
    }

    private final List<Clock> clocks = List.of(new Clock(8000), new Clock(16_000));
    private @Nullable CapturedRtp previous;
    private @Nullable CapturedRtp previousMedia;
    private long longestGap;
    private long longestGapAt;

    void add(CapturedRtp packet) {
        if (previous != null && packet.micros() - previous.micros() > longestGap) {
            longestGap = packet.micros() - previous.micros();
            longestGapAt = previous.micros();
        }
        previous = packet;
        // All packets of an event have the timestamp of its start (RFC 4733 2.2.1).
        if (packet.mayBeTelephoneEvent()) {
            return;
        }
        if (previousMedia != null) {
            for (Clock clock : clocks) {
                clock.step(packet.micros() - previousMedia.micros(), packet.timestamp() - previousMedia.timestamp());
            }
        }
        previousMedia = packet;
    }

    void finish(Findings findings) {
        clocks.stream().filter(Clock::fits).findFirst().ifPresent(clock -> {
            findings.transport.put("mean_jitter_ms", millis(clock.sum / (double) clock.steps));
            findings.transport.put("worst_jitter_ms", millis(clock.worst));
        });
        findings.transport.put("longest_gap_ms", millis((double) longestGap));
        findings.transport.put("longest_gap_at", Summary.seconds(longestGapAt));
    }

    private static BigDecimal millis(double micros) {
        return BigDecimal.valueOf(micros / 1000).setScale(2, RoundingMode.HALF_UP);
    }
}
