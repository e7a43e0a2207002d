package org.traugw.gateway.media.rtp;

import org.traugw.gateway.wire.RtpPacket;

/** Loss and jitter of the stream that we receive (RFC 3550 6.4.1). Totals run on when the source changes. */
public final class ReceptionStatistics {
    private static final int MAX_DROPOUT = 3000;
    private static final int MAX_MISORDER = 100;

    private long nanosPerUnit;

    private long packets;
    private long octets;
    private long lostBefore;
    private long settledLost;
    private long recovered;

    // Of the current source
    private boolean started;
    private int ssrc;
    private long first;
    private long highest;
    private long received;

    /** A bit for each of the last 64 sequence numbers, the highest in bit 0, which is set while its packet has not come. */
    private long awaited;

    private int afterJump = -1;
    private long expectedAtReport;
    private long receivedAtReport;
    private boolean timed;
    private int transit;

    /** In sixteenths of a timestamp unit. */
    private long jitter;

    private long worstJitterNanos;

    ReceptionStatistics(int clockRate) {
        setClockRate(clockRate);
    }

    void setClockRate(int clockRate) {
        nanosPerUnit = 1_000_000_000 / clockRate;
    }

    long nanosPerUnit() {
        return nanosPerUnit;
    }

    /** Takes any packet of the peer. Only media has a timestamp that tells jitter: telephone events repeat theirs. */
    void add(RtpPacket packet, boolean media, long now) {
        packets++;
        octets += packet.length();
        // Other payload types start no stream. But they use up the numbers of one, and so must not look like loss.
        if (!media && !isSource(packet.ssrc())) {
            return;
        }
        int sequence = packet.sequence();
        int step = (short) (sequence - highest);
        boolean jump = step >= MAX_DROPOUT || step < -MAX_MISORDER;
        if (!isSource(packet.ssrc()) || (jump && sequence == afterJump)) {
            restart(packet);
        } else if (jump) {
            afterJump = (sequence + 1) & 0xffff;
            return;
        } else if (step > 0) {
            highest += step;
            awaited = step < Long.SIZE ? (awaited << step) | ((1L << step) - 2) : ~1L;
        } else if (step > -Long.SIZE) {
            awaited &= ~(1L << -step);
        }
        received++;
        if (media) {
            int next = (int) (now / nanosPerUnit) - packet.timestamp();
            long change = Math.abs((long) (next - transit));
            // More than a second is the sender's new time base, not the network.
            if (timed && change * nanosPerUnit < 1_000_000_000) {
                jitter += change - (jitter + 8) / 16;
                worstJitterNanos = Math.max(worstJitterNanos, jitterNanos());
            }
            transit = next;
            timed = true;
        }
    }

    private void restart(RtpPacket packet) {
        lostBefore = missing();
        started = true;
        ssrc = packet.ssrc();
        first = packet.sequence();
        highest = first;
        received = 0;
        awaited = 0;
        afterJump = -1;
        expectedAtReport = 0;
        receivedAtReport = 0;
        timed = false;
    }

    boolean isSource(int candidate) {
        return started && candidate == ssrc;
    }

    /** Tells whether anything has come since the last report. */
    boolean hasNews() {
        return received > receivedAtReport;
    }

    int ssrc() {
        return ssrc;
    }

    int highestSequence() {
        return (int) highest;
    }

    /** Returns the fraction and the count of lost packets as a report has them, and starts the next interval. */
    int takeLossReport() {
        long expected = expected() - expectedAtReport;
        long missing = expected - (received - receivedAtReport);
        expectedAtReport = expected();
        receivedAtReport = received;
        int fraction = missing <= 0 ? 0 : (int) Math.min(255, 256 * missing / expected);
        return (fraction << 24) | ((int) Math.max(-0x800000, Math.min(0x7fffff, expected() - received)) & 0xffffff);
    }

    int jitterUnits() {
        return (int) (jitter / 16);
    }

    private long expected() {
        return started ? highest - first + 1 : 0;
    }

    public long packets() {
        return packets;
    }

    public long octets() {
        return octets;
    }

    /**
     * Returns the packets that are lost for good, a number that never falls.
     *
     * @param flowing whether packets are still coming, so that the last to be missed may merely have been overtaken
     */
    long settleLost(boolean flowing) {
        settledLost = Math.max(settledLost, missing() - (flowing ? Long.bitCount(awaited) : 0));
        return settledLost;
    }

    /** Returns the packets that are missing now. As in RFC 3550 a duplicate makes up for one, unless its loss is settled. */
    public long lost() {
        return Math.max(settledLost, missing());
    }

    /** Takes note of missing packets whose content has come in others. It is negative for one that then comes itself. */
    public void addRecovered(int count) {
        recovered += count;
    }

    /** Returns how many of the {@link #lost} packets redundancy has made good. */
    public long recovered() {
        return recovered;
    }

    private long missing() {
        return lostBefore + Math.max(0, expected() - received);
    }

    public long jitterNanos() {
        return jitter * nanosPerUnit / 16;
    }

    /** Returns the highest that {@link #jitterNanos} has been. */
    public long worstJitterNanos() {
        return worstJitterNanos;
    }
}
