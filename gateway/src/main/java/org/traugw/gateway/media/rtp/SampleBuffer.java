package org.traugw.gateway.media.rtp;

import java.util.Arrays;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * The jitter buffer for PCM, in packets of any length. Like {@link JitterBuffer} it steers the margin by which packets
 * arrive before their turn, but it can do so by single samples.
 */
public final class SampleBuffer {
    private static final int CAPACITY = 8192;
    private static final int WINDOW = RtpPacket.FRAME;

    /** 5 ms of excess delay are not worth a cut. */
    private static final int TOLERANCE = 40;

    /** About -40 dBm0. In a window that stays below it, a cut is not heard. */
    private static final int QUIET = 300;

    // How long an excess of delay waits for a quiet window.
    private static final int SMALL_EXCESS_TICKS = 150;
    private static final int LARGE_EXCESS_TICKS = 4;
    private static final int LARGE_EXCESS = 3 * WINDOW;

    private final int reserve;
    private final int limit;
    private final Tally tally;
    private final ArrivalMargins margins = new ArrivalMargins();
    private final Timeline timeline = Timeline.ofSamples();
    private final short[] samples = new short[CAPACITY];
    private final boolean[] present = new boolean[CAPACITY];
    private final short[] previous = new short[WINDOW];

    // Positions are counted through, across every change of source or time base.
    private long next;
    private long end;
    private boolean started;

    private int excessTicks;
    private boolean quiet = true;

    public SampleBuffer(PlayoutLimits limits, Tally tally) {
        reserve = limits.reserve() * WINDOW;
        limit = limits.limit() * WINDOW;
        this.tally = tally;
    }

    /** Takes a packet, with the sample that each value of its octets stands for. */
    public void put(RtpPacket packet, short[] expansion) {
        long position = timeline.locate(packet, packet.length(), false);
        boolean jumped = position < next - limit || (position > next + limit && position > end);
        if (started && timeline.isDuplicate(packet) && position >= next - limit) {
            tally.count(Event.DOWNLINK_DUPLICATE);
            return;
        } else if (!started || !timeline.isSource(packet) || jumped) {
            position = restart(packet);
        } else {
            timeline.add(packet, position, packet.length());
        }
        if (position >= end && position < next) {
            // The buffer ran dry, and nothing has been played since. Better late than never.
            move((int) (position - next));
        }
        if (position + packet.length() <= next || position + packet.length() - next > CAPACITY) {
            tally.count(position < next ? Event.DOWNLINK_LATE : Event.DOWNLINK_SLIP);
        } else {
            store(packet, position, expansion);
        }
        margins.add((int) (position - next));
        if (position - next > limit) {
            move((int) (position - next - limit));
        }
    }

    /** Keeps the samples whose places are still free. */
    private void store(RtpPacket packet, long position, short[] expansion) {
        boolean overlapsWholly = packet.length() > 0;
        for (int i = (int) Math.max(0, next - position); i < packet.length(); i++) {
            if (!present[index(position + i)]) {
                samples[index(position + i)] = expansion[packet.data()[packet.offset() + i] & 0xff];
                present[index(position + i)] = true;
                overlapsWholly = false;
            }
        }
        end = Math.max(end, position + packet.length());
        if (overlapsWholly) {
            tally.count(Event.DOWNLINK_LATE);
        }
    }

    /** Takes note of a packet of the same source that holds no samples, so that it does not look like a loss. */
    public void pass(RtpPacket packet) {
        timeline.pass(packet);
    }

    /** Joins a new stream on behind the old one. */
    private long restart(RtpPacket packet) {
        if (started) {
            tally.count(Event.BUFFER_RESTARTED);
        }
        started = true;
        margins.assume(reserve);
        long position = Math.max(end, next + reserve);
        timeline.restart(packet, position, packet.length());
        return position;
    }

    /** Gives the next 20 ms, and tells whether they are whole. What is missing is a fading echo of the 20 ms before. */
    public boolean take(short[] out) {
        steer();
        int peak = 0;
        boolean whole = true;
        for (int i = 0; i < WINDOW; i++, next++) {
            whole &= present[index(next)];
            out[i] = present[index(next)] ? samples[index(next)] : (short) (previous[i] / 2);
            present[index(next)] = false;
            previous[i] = out[i];
            peak = Math.max(peak, Math.abs(out[i]));
        }
        quiet = peak < QUIET;
        if (!whole) {
            tally.count(quiet ? Event.FILL_IDLE : Event.FILL_SUBSTITUTED);
        }
        return whole;
    }

    private void steer() {
        margins.tick();
        int margin = margins.least(reserve);
        int excess = margin - reserve;
        excessTicks = excess > TOLERANCE ? excessTicks + 1 : 0;
        if (margin < 0 && end - next - margin <= limit) {
            move(margin);
        } else if (excessTicks >= (quiet ? 1 : excess > LARGE_EXCESS ? LARGE_EXCESS_TICKS : SMALL_EXCESS_TICKS)) {
            excessTicks = 0;
            move(excess);
        }
    }

    private void move(int count) {
        tally.count(count < 0 ? Event.BUFFER_GREW : Event.BUFFER_SHRANK);
        margins.shift(-count);
        shift(count);
    }

    /** Moves the window by so many samples, because it will be taken that much later. */
    public void shift(int count) {
        for (int i = 0; i < count; i++) {
            present[index(next + i)] = false;
        }
        next += count;
    }

    public void clear() {
        Arrays.fill(present, false);
        end = next;
        started = false;
    }

    public int depthMillis() {
        return (int) Math.max(0, end - next) / 8;
    }

    private static int index(long position) {
        return (int) position & (CAPACITY - 1);
    }
}
