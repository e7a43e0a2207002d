package org.traugw.gateway.abis.tunnel;

import java.util.concurrent.TimeUnit;

/**
 * How much a tunnel may make its loop work. A few octets can claim that a second of a whole line has passed, so a peer
 * that has gone wrong could otherwise starve the other lines.
 */
final class TunnelRateLimit {
    /** Octets of timeslots a second, in bursts of up to one second. That is four times what an E1 carries. */
    private static final long OCTETS = 1_000_000;

    private static final long NANOS_PER_OCTET = TimeUnit.SECONDS.toNanos(1) / OCTETS;

    /** The time at which the work done so far would have been allowed. Ahead of the clock, the limit is reached. */
    private long spent;

    TunnelRateLimit(long now) {
        spent = now - OCTETS * NANOS_PER_OCTET;
    }

    boolean isUsedUp(long now) {
        return spent - now > 0;
    }

    void spend(int octets, long now) {
        spent = now - Math.min(now - spent, OCTETS * NANOS_PER_OCTET) + octets * NANOS_PER_OCTET;
    }
}
