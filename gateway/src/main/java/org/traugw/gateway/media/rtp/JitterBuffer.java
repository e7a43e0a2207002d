package org.traugw.gateway.media.rtp;

import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Holds speech frames by RTP timestamp until the E1 wants them. It needs no clock but the calls to {@link #take}: what
 * it steers is the margin by which packets arrive before their turn, and that one number shows jitter on either
 * network, drift, and stalls.
 *
 * <p>Every frame put in is either taken, or counted as late, duplicate or slipped.
 */
public final class JitterBuffer {

    private static final int MAX_MISORDER = 100;

    /** After so many frames in a row that came too late, it is the sender that has started over. */
    private static final int USELESS_FOR_RESTART = 10;

    // How long an excess of delay waits for a pause before it costs a speech frame.
    private static final int SMALL_EXCESS_TICKS = 150;
    private static final int LARGE_EXCESS_TICKS = 4;

    private final PlayoutLimits limits;
    private final Tally tally;
    private final ArrivalMargins margins = new ArrivalMargins();

    private final FrameSlots slots = new FrameSlots();

    /** Frames are numbered through, across every change of source or time base. */
    private long next;

    private long newest = -1;

    private boolean started;
    private int ssrc;
    private int sequence;
    private int anchorTimestamp;
    private long anchorNumber;

    /** The number of the current packet's first frame. */
    private long first;

    private int useless;
    private int excessTicks;
    private boolean speaking;

    public JitterBuffer(PlayoutLimits limits, Tally tally) {
        this.limits = limits;
        this.tally = tally;
    }

    /** Takes the frames of a packet, in their order. */
    public void put(RtpPacket packet, TrafficFrame frame, int index, int count) {
        if (index == 0) {
            place(packet, frame, count);
        }
        long number = first + index;
        boolean known = slots.knows(number);
        if (known && (number < next || !slots.hasNoDataWaiting(number))) {
            useless++;
            tally.count(Event.DOWNLINK_DUPLICATE);
        } else if (number < next) {
            useless++;
            tally.count(Event.DOWNLINK_LATE);
            // The old frames that a redundant packet repeats say nothing of its timing.
            if (index == count - 1 && next - number <= limits.limit()) {
                margins.add((int) (number - next));
            }
        } else if (number - next >= FrameSlots.COUNT) {
            tally.count(Event.DOWNLINK_SLIP);
        } else {
            if (known) {
                tally.count(Event.DOWNLINK_DUPLICATE); // the placeholder that this frame replaces
            }
            useless = 0;
            slots.put(number, frame);
            newest = Math.max(newest, number);
            margins.add((int) (number - next));
        }
    }

    /** Finds the number of a packet's first frame, and moves the playout point if the packet shows that it must. */
    private void place(RtpPacket packet, TrafficFrame frame, int count) {
        int step = (short) (packet.sequence() - sequence);
        boolean latest = step > 0 || step < -MAX_MISORDER;
        // Rounded, since some senders stamp packets with the time of sending.
        int distance = packet.timestamp() - anchorTimestamp;
        first = anchorNumber + Math.floorDiv(distance + packet.frameUnits() / 2, packet.frameUnits());

        boolean jumpedBack = latest && first + count - 1 <= newest && !slots.knows(first, frame);
        boolean jumpedAhead = first - next > limits.limit() && first > newest + 1;
        if (!started || packet.ssrc() != ssrc || jumpedBack || jumpedAhead || useless >= USELESS_FOR_RESTART * count) {
            restart(packet);
        } else if (!latest) {
            return;
        } else if (first + count - 1 > newest && Math.max(first, newest + 1) < next) {
            // The buffer ran dry, and nothing has been played since. Better late than never.
            next = Math.max(first, newest + 1);
            margins.assume(0);
            tally.count(Event.BUFFER_GREW);
        }
        while (first - next > limits.limit()) {
            skip();
        }
        sequence = packet.sequence();
        anchorTimestamp = packet.timestamp();
        anchorNumber = first;
    }

    /** Joins a new stream on behind what is left of the old one. */
    private void restart(RtpPacket packet) {
        if (started) {
            tally.count(Event.BUFFER_RESTARTED);
        }
        started = true;
        ssrc = packet.ssrc();
        useless = 0;
        first = Math.max(next + limits.reserve(), newest + 1);
        margins.assume(limits.reserve());
    }

    /** Gives the frame for the next 20 ms, and returns false if there is none. */
    public boolean take(TrafficFrame out) {
        margins.tick();
        int margin = margins.least(limits.reserve());
        boolean spare = !slots.knows(next) || (slots.hasNoDataWaiting(next) && slots.knows(next + 1));
        boolean pause = spare && !speaking;

        if ((margin < 0 || (margin < limits.reserve() && pause)) && newest - next < limits.limit()) {
            margins.shift(1);
            tally.count(Event.BUFFER_GREW);
            return false;
        }
        int excess = margin - limits.reserve();
        excessTicks = excess > 1 ? excessTicks + 1 : 0;
        if ((excess > 0 && spare) || excessTicks >= (excess > 2 ? LARGE_EXCESS_TICKS : SMALL_EXCESS_TICKS)) {
            skip();
        }

        boolean waiting = slots.release(next);
        if (waiting) {
            slots.get(next, out);
        }
        next++;
        speaking = waiting && out.frameClass().isSpeech();
        return waiting;
    }

    private void skip() {
        drop();
        excessTicks = 0;
        margins.shift(-1);
        tally.count(Event.BUFFER_SHRANK);
    }

    /** Drops all that is waiting, because its time has passed. */
    public void clear() {
        while (next <= newest) {
            drop();
        }
        started = false;
    }

    private void drop() {
        if (slots.release(next++)) {
            tally.count(Event.DOWNLINK_SLIP);
        }
    }

    /** Returns how many frames the newest one has still to wait, itself included. */
    public int depth() {
        return (int) Math.max(0, newest + 1 - next);
    }
}
