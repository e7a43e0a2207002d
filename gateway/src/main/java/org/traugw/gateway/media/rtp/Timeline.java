package org.traugw.gateway.media.rtp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.RtpPacket;

/**
 * Finds each packet's position in a stream of frames or of samples. While timestamps are even, they decide (RFC 3550 5.1).
 * Some senders, osmo-mgw among them, stamp packets with the time of sending instead. Then the sequence numbers say which
 * packet is the next and how many are missing, and the timestamps only measure the pauses.
 */
final class Timeline {
    private static final int MAX_MISORDER = 100;
    private static final int REMEMBERED = 64;

    /** For so many packets, a single uneven step is not yet taken for an exception. */
    private static final int OPENING = 8;

    private static final class Entry {
        int sequence = -1;
        int timestamp;
        long position;

        /** Zero for a packet that holds no media. */
        int length;

        boolean marker;

        /** Whether the next packet is expected without a pause. */
        boolean flowing;
    }

    private enum Basis {
        TIMESTAMP,
        SEQUENCE,
        ESTIMATE
    }

    private final boolean framed;
    private final Entry[] recent = new Entry[REMEMBERED];

    /** The packet with the highest sequence number. */
    private final Entry anchor = new Entry();

    private final SendingDelays delays = new SendingDelays();
    private int anchorDelay;
    private int ssrc;

    /** A bit for each of the last steps, which is set if it was uneven. */
    private long unevenSteps;

    private int steps;

    /** What gave the position of the packet in hand. */
    private Basis basis = Basis.TIMESTAMP;

    private Timeline(boolean framed) {
        this.framed = framed;
        Arrays.setAll(recent, i -> new Entry());
    }

    /** Counts positions and lengths in frames of 20 ms. */
    static Timeline ofFrames() {
        return new Timeline(true);
    }

    /** Counts positions and lengths in timestamp units. */
    static Timeline ofSamples() {
        return new Timeline(false);
    }

    boolean isSource(RtpPacket packet) {
        return packet.ssrc() == ssrc;
    }

    /** Tells whether no packet has overtaken this one. */
    boolean isLatest(RtpPacket packet) {
        return step(packet) > 0 || step(packet) < -MAX_MISORDER;
    }

    boolean isNext(RtpPacket packet) {
        return step(packet) == 1;
    }

    boolean isDuplicate(RtpPacket packet) {
        Entry entry = find(packet.sequence());
        return entry != null && entry.length > 0 && entry.timestamp == packet.timestamp() && isSource(packet);
    }

    /** Tells whether a packet has the timestamp of the latest, and one of so many numbers before or after that one's. */
    boolean repeatsLatest(RtpPacket packet, int reach) {
        return isSource(packet)
                && packet.timestamp() == anchor.timestamp
                && step(packet) != 0
                && Math.abs(step(packet)) <= reach;
    }

    /** Tells whether the sender has lately been stamping packets with the time of sending. */
    boolean isUneven() {
        return Long.bitCount(unevenSteps) >= (steps < OPENING ? 1 : 2);
    }

    /** Tells whether the position last found may be a frame too late. */
    boolean isEstimate() {
        return basis == Basis.ESTIMATE;
    }

    /** Returns the position that is nearest to what the timestamp says. */
    long stamped(RtpPacket packet) {
        basis = Basis.TIMESTAMP;
        int unit = unit(packet);
        return anchor.position + Math.floorDiv(packet.timestamp() - anchor.timestamp + unit / 2, unit);
    }

    /** Returns a packet's position. Comfort noise is {@code sparse}: a pause may lie on either side of it. */
    long locate(RtpPacket packet, int length, boolean sparse) {
        long stamped = stamped(packet);
        int step = step(packet);
        if (isDuplicate(packet)) {
            return slot(packet.sequence()).position;
        } else if (step <= -REMEMBERED || (step <= 0 && find(packet.sequence()) != null) || isEven(packet)) {
            return stamped;
        }
        basis = Basis.SEQUENCE;
        int tolerance = tolerance(packet);
        long earliest = Long.MIN_VALUE;
        Entry before = step > 0 ? anchor : neighbour(packet, -1);
        if (before != null) {
            int missing = missing(before.sequence, packet.sequence());
            earliest = before.position + before.length + (long) missing * Math.min(length, before.length);
            long offset = offset(packet, earliest, before);
            if (offset < -2L * tolerance - (long) length * unit(packet)) {
                // Not even a burst is stamped so early. One of the sender's counters has jumped.
                return stamped(packet);
            }
            boolean countable = missing == 0 || (!sparse && length == before.length);
            if (before.flowing && !packet.marker() && countable && offset <= tolerance) {
                return earliest;
            }
        }
        long latest = Long.MAX_VALUE;
        Entry after = step > 0 ? null : neighbour(packet, 1);
        if (after != null) {
            latest = after.position - (missing(packet.sequence(), after.sequence) + 1L) * length;
            if (!sparse && !after.marker && Math.abs(offset(packet, latest, after)) <= tolerance) {
                return latest;
            }
        }
        basis = Basis.ESTIMATE;
        int delay = anchorDelay + packet.timestamp() - anchor.timestamp;
        return Math.max(earliest, Math.min(latest, anchor.position + delays.positions(delay, unit(packet), tolerance)));
    }

    private boolean isEven(RtpPacket packet) {
        if (isOnGrid(packet)) {
            // The first step may be on the grid by chance, so it is not enough to open a hole.
            boolean follows = isNext(packet)
                    && anchor.flowing
                    && !packet.marker()
                    && offset(packet, anchor.position + anchor.length, anchor) <= tolerance(packet);
            return steps == 0 ? !follows : !isUneven();
        }
        // Packets of samples may differ in length, so a step across missing ones shows nothing.
        return !framed && !isNext(packet) && steps > 0 && unevenSteps == 0;
    }

    private boolean isOnGrid(RtpPacket packet) {
        return (packet.timestamp() - anchor.timestamp) % (framed ? unit(packet) : Math.max(1, anchor.length)) == 0;
    }

    /** Takes note of where a packet has been put. */
    void add(RtpPacket packet, long position, int length) {
        if (isLatest(packet)) {
            if (framed || isNext(packet)) {
                unevenSteps = (unevenSteps << 1) | (isOnGrid(packet) ? 0 : 1);
                steps = Math.min(steps + 1, OPENING);
            }
            anchorDelay += (int) offset(packet, position, anchor);
            if (basis != Basis.ESTIMATE) {
                delays.add(anchorDelay);
            }
            write(anchor, packet, position, length);
        }
        if (step(packet) > -REMEMBERED && !isDuplicate(packet)) {
            write(slot(packet.sequence()), packet, position, length);
        }
    }

    /** Forgets the stream so far, and starts one with this packet. */
    void restart(RtpPacket packet, long position, int length) {
        for (Entry entry : recent) {
            entry.sequence = -1;
        }
        ssrc = packet.ssrc();
        basis = Basis.TIMESTAMP;
        anchorDelay = 0;
        delays.restart();
        write(anchor, packet, position, length);
        write(slot(packet.sequence()), packet, position, length);
    }

    /** Takes note that the packet just added does not end in speech. Mere lack of speech goes on with what it follows. */
    void endsWithoutSpeech(RtpPacket packet, boolean comfortNoise) {
        if (comfortNoise || basis != Basis.SEQUENCE) {
            Entry entry = find(packet.sequence());
            if (entry != null) {
                entry.flowing = false;
            }
            anchor.flowing &= step(packet) != 0;
        }
    }

    /** Takes note of a packet that uses up a sequence number and no time, such as a telephone event. */
    void pass(RtpPacket packet) {
        if (isSource(packet) && step(packet) > -REMEMBERED && find(packet.sequence()) == null) {
            write(slot(packet.sequence()), packet, 0, 0);
        }
    }

    private static void write(Entry entry, RtpPacket packet, long position, int length) {
        entry.sequence = packet.sequence();
        entry.timestamp = packet.timestamp();
        entry.position = position;
        entry.length = length;
        entry.marker = packet.marker();
        entry.flowing = true;
    }

    /** Returns how much later than another a packet was stamped, beyond what their positions account for. */
    private long offset(RtpPacket packet, long position, Entry other) {
        return (packet.timestamp() - other.timestamp) - (position - other.position) * unit(packet);
    }

    /** Returns how many packets between two sequence numbers may have held media. */
    private int missing(int from, int to) {
        int between = (short) (to - from) - 1;
        int missing = between;
        for (int i = 1; i <= Math.min(between, REMEMBERED); i++) {
            missing -= find(to - i) == null ? 0 : 1;
        }
        return missing;
    }

    private @Nullable Entry neighbour(RtpPacket packet, int direction) {
        for (int i = 1; i < REMEMBERED; i++) {
            Entry entry = find(packet.sequence() + direction * i);
            if (entry != null && entry.length > 0) {
                return entry;
            }
        }
        return null;
    }

    private @Nullable Entry find(int sequence) {
        return slot(sequence).sequence == (sequence & 0xffff) ? slot(sequence) : null;
    }

    private Entry slot(int sequence) {
        return recent[sequence & (REMEMBERED - 1)];
    }

    private int step(RtpPacket packet) {
        return (short) (packet.sequence() - anchor.sequence);
    }

    private int unit(RtpPacket packet) {
        return framed ? packet.frameUnits() : 1;
    }

    /** Returns 35 ms. A packet that is stamped later than its turn by more has a pause before it. */
    private static int tolerance(RtpPacket packet) {
        return 7 * packet.frameUnits() / 4;
    }
}
