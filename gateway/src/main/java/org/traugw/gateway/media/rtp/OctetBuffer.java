package org.traugw.gateway.media.rtp;

import java.util.Arrays;
import org.traugw.gateway.wire.RedundancyWriter;
import org.traugw.gateway.wire.RedundantPayload;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Holds a stream of octets, one for each timestamp unit, until the E1 wants them. Unlike speech, data survives neither
 * a dropped nor a repeated piece, so it aims at a fixed delay. If it runs dry it waits, and fills up again. What that adds
 * to the delay is given back only when the reader, which knows the content, asks for it.
 */
public final class OctetBuffer {
    /** Takes the stream in its order. */
    public interface Reader {
        void receive(byte[] octets, int offset, int count);

        void lose(int count);
    }

    /** A second. A sender that gets further ahead has lost its clock, and the stream starts over. */
    private static final int CAPACITY = 8192;

    /** After so many packets in a row that were late or duplicates, it is the sender that has started over. */
    private static final int USELESS_FOR_RESTART = 10;

    // What a position holds. A redundant copy stands in until the original comes, if it ever does.
    private static final byte NOTHING = 0;
    private static final byte COPY = 1;
    private static final byte ORIGINAL = 2;

    private final int delay;
    private final Timeline timeline = Timeline.ofSamples();
    private final ArrivalMargins margins = new ArrivalMargins();
    private final byte[] octets = new byte[CAPACITY];
    private final byte[] held = new byte[CAPACITY];

    private Tally tally;

    // Positions are counted through, across every change of source or time base.
    private long next;
    private long end;

    /** Where the stream's first packet went. What was sent before that one does not count as lost, nor as recovered. */
    private long origin;

    /** The first position that is not an earlier stream's. */
    private long earliest;

    private boolean started;
    private int waitingTicks;
    private int dryTicks;
    private int useless;

    /** Whether the last packet has taken the place of a copy. */
    private boolean replacedCopy;

    /** Takes the delay in periods of 20 ms. */
    public OctetBuffer(int periods, Tally tally) {
        delay = periods * RtpPacket.FRAME;
        this.tally = tally;
    }

    public void setTally(Tally tally) {
        this.tally = tally;
    }

    /**
     * Takes a packet with redundancy. Returns how many missing packets it stands in for, less one if another has stood in for
     * this one.
     */
    public int put(RtpPacket packet, RedundantPayload blocks) {
        int primary = blocks.primary();
        long position;
        replacedCopy = false;
        if (started && timeline.repeatsLatest(packet, RedundancyWriter.MAX_LEVEL - 1)) {
            // A stream ends with packets that have no new block (TS 48.103 5.6.2.3).
            position = timeline.stamped(packet);
            timeline.pass(packet);
        } else {
            position = put(packet, packet.data(), blocks.offset(primary), blocks.length(primary));
        }
        int recovered = replacedCopy ? -1 : 0;
        for (int block = 0; block < primary; block++) {
            long start = position - blocks.age(block);
            if (blocks.isEarlierData(block) && start >= earliest) {
                boolean used = store(start, packet.data(), blocks.offset(block), blocks.length(block), COPY);
                recovered += used && start >= origin ? 1 : 0;
            }
        }
        return recovered;
    }

    /** Takes octets that start at a packet's timestamp, and returns their position. */
    public long put(RtpPacket packet, byte[] data, int offset, int count) {
        long position = timeline.locate(packet, count, false);
        boolean jumped = timeline.isLatest(packet) && (position < end || position - end > CAPACITY / 2);
        if (!started || !timeline.isSource(packet) || jumped || useless == USELESS_FOR_RESTART) {
            position = restart(packet, count);
        } else if (timeline.isDuplicate(packet)) {
            useless++;
            tally.count(Event.DOWNLINK_DUPLICATE);
            return position;
        } else if (position + count <= next || isTaken(position, count)) {
            useless++;
            tally.count(Event.DOWNLINK_LATE);
            return position;
        } else {
            timeline.add(packet, position, count);
        }
        useless = 0;
        if (position + count - next > CAPACITY && next < end) {
            clear();
            position = restart(packet, count);
        }
        if (dryTicks > 0) {
            refill(position);
        }
        margins.add((int) (position - next) + waitingTicks * RtpPacket.FRAME);
        if (position - next < CAPACITY) {
            replacedCopy = position >= Math.max(next, origin) && held[index(position)] == COPY;
            end = Math.max(end, Math.min(position + count, next + CAPACITY));
            store(position, data, offset, count, ORIGINAL);
        }
        return position;
    }

    /** Keeps those octets that are still to be handed on and better than what it has, and tells whether there were any. */
    private boolean store(long position, byte[] data, int offset, int count, byte kind) {
        boolean any = false;
        for (long at = Math.max(next, position); at < Math.min(end, position + count); at++) {
            if (held[index(at)] < kind) {
                octets[index(at)] = data[offset + (int) (at - position)];
                held[index(at)] = kind;
                any = true;
            }
        }
        return any;
    }

    /** Tells whether other packets have left no room at all for one. */
    private boolean isTaken(long position, int count) {
        long free = Math.max(position, next);
        while (free < Math.min(end, position + count) && held[index(free)] == ORIGINAL) {
            free++;
        }
        return count > 0 && free == position + count;
    }

    /** Takes note of a packet of the same source that holds no data, so that it does not look like a loss. */
    public void pass(RtpPacket packet) {
        timeline.pass(packet);
    }

    /** Joins a new stream on behind the old one, and returns its position. */
    private long restart(RtpPacket packet, int count) {
        earliest = end;
        if (started) {
            tally.count(Event.BUFFER_RESTARTED);
        } else {
            // Room in front, for the packets that this one has overtaken.
            dryTicks = 0;
            end += delay;
        }
        started = true;
        origin = end;
        timeline.restart(packet, end, count);
        margins.assume(delay);
        return end;
    }

    /** Makes a packet that ends a dry spell wait the whole delay. */
    private void refill(long position) {
        next = Math.max(next, position - delay);
        waitingTicks = (int) Math.max(0, delay - (position - next)) / RtpPacket.FRAME;
        dryTicks = 0;
        tally.count(Event.BUFFER_GREW);
    }

    /** Hands on the next 20 ms, or what there is of them. */
    public void take(Reader reader) {
        margins.tick();
        if (waitingTicks > 0) {
            waitingTicks--;
            return;
        }
        if (end - next < RtpPacket.FRAME && ++dryTicks > delay / RtpPacket.FRAME) {
            // The stream has ended, and the reader may be holding its last frames for more.
            reader.lose(RtpPacket.FRAME);
            dryTicks--;
        }
        handOn(reader);
    }

    /** Returns by how many periods of 20 ms even the latest packets have been waiting longer than the delay. */
    public int excess() {
        long least = Math.min(margins.least(delay), end - next);
        return waitingTicks > 0 ? 0 : (int) Math.max(0, least - delay) / RtpPacket.FRAME;
    }

    /** Hands on 20 ms ahead of their time, which shortens the delay. There must be an {@link #excess}. */
    public void shrink(Reader reader) {
        margins.shift(-RtpPacket.FRAME);
        tally.count(Event.BUFFER_SHRANK);
        handOn(reader);
    }

    private void handOn(Reader reader) {
        for (long stop = Math.min(end, next + RtpPacket.FRAME); next < stop; ) {
            int from = index(next);
            int to = from + 1;
            while (to < CAPACITY && to - from < stop - next && held[to] == held[from]) {
                to++;
            }
            if (held[from] == NOTHING) {
                reader.lose(to - from);
            } else {
                reader.receive(octets, from, to - from);
            }
            if (held[from] == COPY && next >= origin) {
                tally.add(Event.RTP_RECOVERED, (next + to - from) / RtpPacket.FRAME - next / RtpPacket.FRAME);
            }
            Arrays.fill(held, from, to, NOTHING);
            next += to - from;
        }
    }

    /** Goes back to its usual delay, if much more has piled up while nobody was taking. */
    public void catchUp() {
        if (end - next > 2L * delay) {
            tally.add(Event.DOWNLINK_SLIP, depth() - delay / RtpPacket.FRAME);
            while (end - next > delay) {
                held[index(next++)] = NOTHING;
            }
            margins.assume(delay);
        }
    }

    /** Drops all that is waiting. */
    public void clear() {
        tally.add(Event.DOWNLINK_SLIP, depth());
        Arrays.fill(held, NOTHING);
        next = end;
        waitingTicks = 0;
        started = false;
    }

    /** Returns what is waiting, in periods of 20 ms. */
    public int depth() {
        return (int) (Math.max(0, end - next) / RtpPacket.FRAME);
    }

    private static int index(long position) {
        return (int) position & (CAPACITY - 1);
    }
}
