package org.traugw.gateway.media.rtp;

import java.util.Arrays;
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

    private final int delay;
    private final Tally tally;
    private final Timeline timeline = Timeline.ofSamples();
    private final ArrivalMargins margins = new ArrivalMargins();
    private final byte[] octets = new byte[CAPACITY];
    private final boolean[] present = new boolean[CAPACITY];

    // Positions are counted through, across every change of source or time base.
    private long next;
    private long end;

    private boolean started;
    private int waitingTicks;
    private int dryTicks;
    private int useless;

    /** Takes the delay in periods of 20 ms. */
    public OctetBuffer(int periods, Tally tally) {
        delay = periods * RtpPacket.FRAME;
        this.tally = tally;
    }

    /** Takes octets that start at a packet's timestamp. */
    public void put(RtpPacket packet, byte[] data, int offset, int count) {
        long position = timeline.locate(packet, count, false);
        boolean jumped = timeline.isLatest(packet) && (position < end || position - end > CAPACITY / 2);
        if (!started || !timeline.isSource(packet) || jumped || useless == USELESS_FOR_RESTART) {
            position = restart(packet, count);
        } else if (timeline.isDuplicate(packet)) {
            useless++;
            tally.count(Event.DOWNLINK_DUPLICATE);
            return;
        } else if (position + count <= next || isTaken(position, count)) {
            useless++;
            tally.count(Event.DOWNLINK_LATE);
            return;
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
        for (int i = (int) Math.max(0, next - position); i < count && position + i - next < CAPACITY; i++) {
            if (!present[index(position + i)]) {
                octets[index(position + i)] = data[offset + i];
                present[index(position + i)] = true;
            }
            end = Math.max(end, position + i + 1);
        }
    }

    /** Tells whether other packets have left no room at all for one. */
    private boolean isTaken(long position, int count) {
        long free = Math.max(position, next);
        while (free < Math.min(end, position + count) && present[index(free)]) {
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
        if (started) {
            tally.count(Event.BUFFER_RESTARTED);
        } else {
            // Room in front, for the packets that this one has overtaken.
            dryTicks = 0;
            end += delay;
        }
        started = true;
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
            while (to < CAPACITY && to - from < stop - next && present[to] == present[from]) {
                to++;
            }
            if (present[from]) {
                reader.receive(octets, from, to - from);
            } else {
                reader.lose(to - from);
            }
            Arrays.fill(present, from, to, false);
            next += to - from;
        }
    }

    /** Goes back to its usual delay, if much more has piled up while nobody was taking. */
    public void catchUp() {
        if (end - next > 2L * delay) {
            tally.add(Event.DOWNLINK_SLIP, depth() - delay / RtpPacket.FRAME);
            while (end - next > delay) {
                present[index(next++)] = false;
            }
            margins.assume(delay);
        }
    }

    /** Drops all that is waiting. */
    public void clear() {
        tally.add(Event.DOWNLINK_SLIP, depth());
        Arrays.fill(present, false);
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
