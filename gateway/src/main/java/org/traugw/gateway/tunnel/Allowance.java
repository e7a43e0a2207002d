package org.traugw.gateway.tunnel;

import java.util.concurrent.TimeUnit;

/**
 * How much a tunnel may make its loop work. A few octets can claim that a second of a whole line has passed, so a peer
 * that has gone wrong could otherwise starve the other lines.
 */
final class Allowance {
    /** Octets of timeslots, for each second and at most in hand: four times what an E1 carries. */
    private static final long OCTETS = 1_000_000;

    private static final long NANOS_PER_OCTET = TimeUnit.SECONDS.toNanos(1) / OCTETS;

    /** The time up to which it has been spent. */
    private long spent;

    Allowance(long now) {
        spent = now - OCTETS * NANOS_PER_OCTET;
    }

    boolean isUsedUp(long now) {
        return spent - now > 0;
    }

    void spend(int octets, long now) {
        spent = now - Math.min(now - spent, OCTETS * NANOS_PER_OCTET) + octets * NANOS_PER_OCTET;
    }
}
