package org.traugw.gateway.tools.inspect;

/** The rate of a pseudowire's packets. A circuit has a steady one, of 8000 octets a second for each timeslot. */
final class PacketRate {
    private static final int LEAST_PERIODS = 7;
    private static final int LONGEST_PERIOD_MICROS = 250_000;

    /** How far the time of all periods may be off: by this share, and by some jitter at its two ends. */
    private static final double TOLERANCE = 0.02;

    private static final int JITTER_MICROS = 20_000;

    private long lastMicros;
    private int octets;

    // The time that so many packet periods took.
    private long elapsed;
    private long periods;

    /** Takes note of a packet with so many octets of payload, as a {@link ReorderBuffer.Receiver} does. */
    void add(long micros, int lost, int length) {
        boolean paused = micros - lastMicros > (lost + 1L) * LONGEST_PERIOD_MICROS;
        if (lost != ReorderBuffer.NEW_START && !paused) {
            elapsed += micros - lastMicros;
            periods += lost + 1;
        }
        lastMicros = micros;
        octets = length > 0 ? length : octets;
    }

    /** Returns the number of timeslots that the rate shows, or 0 if it is not that of any. */
    int timeslots() {
        int count = multiple();
        return count > 0 && octets % count == 0 ? count : 0;
    }

    /** Tells whether it is an E1's 2048 kbit/s, which SAToP may cut anywhere. */
    boolean isWholeLine() {
        return multiple() == InterleavedTimeslots.MAX_TIMESLOTS;
    }

    /** Returns the rate in units of 64 kbit/s, or 0 if that is no whole number. */
    private int multiple() {
        if (!isSteady() || octets == 0) {
            return 0;
        }
        double inOneTimeslot = (double) octets * FramePatterns.OCTET_MICROS * (double) periods;
        long count = Math.round(inOneTimeslot / (double) elapsed);
        if (count < 1 || count > InterleavedTimeslots.MAX_TIMESLOTS) {
            return 0;
        }
        double due = inOneTimeslot / (double) count;
        return Math.abs((double) elapsed - due) <= due * TOLERANCE + Math.min(JITTER_MICROS, due / 10)
                ? (int) count
                : 0;
    }

    /** Tells whether it can be a circuit's. A failed one may send no payload at all (RFC 5086 4.3). */
    boolean isPlausible() {
        return octets == 0 ? isSteady() : timeslots() > 0;
    }

    private boolean isSteady() {
        return periods >= LEAST_PERIODS && elapsed > 0;
    }
}
