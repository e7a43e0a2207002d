package org.traugw.gateway.media.rtp;

import org.traugw.codec.Amr;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Holds speech frames in their order until the E1 wants them. It needs no clock but the calls to {@link #take}: what
 * it steers is the margin by which packets arrive before their turn, and that one number shows jitter on either
 * network, drift, and stalls.
 *
 * <p>Every frame put in is either taken, or counted as late, duplicate or slipped.
 */
public final class JitterBuffer {

    /** After so many frames in a row that came too late, it is the sender that has started over. */
    private static final int USELESS_FOR_RESTART = 10;

    // How long an excess of delay waits for a pause before it costs a speech frame.
    private static final int SMALL_EXCESS_TICKS = 150;
    private static final int LARGE_EXCESS_TICKS = 4;

    /** The frames of delay that misjudged pauses may add. They wait for the next pause, and cost no speech. */
    private static final int MISJUDGED = 2;

    private final PlayoutLimits limits;
    private final ArrivalMargins margins = new ArrivalMargins();

    private final FrameSlots slots = new FrameSlots();
    private final Timeline timeline = Timeline.ofFrames();
    private Tally tally;

    /** Frames are numbered through, across every change of source or time base. */
    private long next;

    private long newest = -1;

    /** The number after the last frame that has left. No frame before it can be played any more. */
    private long gone;

    private boolean started;

    /**
     * By how many frames the delay changes. AMR's mode may change only every 40 ms (GSM 08.60 3.5.1.2.1), so from the first
     * change on there is a phase to keep, and it is two.
     */
    private int stride = 1;

    private int mode = Amr.UNKNOWN;

    /** Whether the last packet repeated frames of the one before it (RFC 4867 3.7.1). */
    private boolean redundant;

    /** The number of the current packet's first frame. */
    private long first;

    private int useless;
    private int excessTicks;
    private boolean speaking;

    /** Whether the last frame played was not speech, so that an empty turn is a pause and no loss. */
    private boolean resting;

    public JitterBuffer(PlayoutLimits limits, Tally tally) {
        this.limits = limits;
        this.tally = tally;
    }

    public void setTally(Tally tally) {
        this.tally = tally;
    }

    /** Takes the frames of a packet, in their order. */
    public void put(RtpPacket packet, TrafficFrame frame, int index, int count) {
        if (frame.mode() != Amr.UNKNOWN && frame.mode() != mode) {
            stride = mode == Amr.UNKNOWN ? 1 : 2;
            mode = frame.mode();
        }
        if (index == 0) {
            place(packet, frame, count);
        }
        if (index == count - 1 && !frame.frameClass().isSpeech() && frame.frameClass() != FrameClass.ONSET) {
            timeline.endsWithoutSpeech(packet, frame.frameClass().isSid());
        }
        long number = first + index;
        int timestamp = packet.timestamp() + index * packet.frameUnits();
        boolean known = slots.knows(number);
        if (known && (number < next || !slots.hasNoDataWaiting(number))) {
            useless++;
            tally.count(isCopy(number, timestamp) ? Event.DOWNLINK_DUPLICATE : Event.DOWNLINK_LATE);
        } else if (number < Math.max(next, gone)) {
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
                // The placeholder that this frame replaces stood either for it, or for a time that has been taken over.
                tally.count(isCopy(number, timestamp) ? Event.DOWNLINK_DUPLICATE : Event.DOWNLINK_SLIP);
            }
            useless = 0;
            slots.put(number, frame, timestamp);
            newest = Math.max(newest, number);
            int margin = (int) (number - next);
            margins.add(timeline.isEstimate() && margin > limits.reserve() ? margin - 1 : margin);
        }
    }

    /**
     * Tells whether a frame that finds its place taken has come before. Its bits do not tell: frames of silence are all
     * alike, and a redundant copy may be in another mode.
     */
    private boolean isCopy(long number, int timestamp) {
        return redundant || slots.hasTimestamp(number, timestamp);
    }

    /** Takes note of a packet of the same source that holds no frames, so that it does not look like a loss. */
    public void pass(RtpPacket packet) {
        timeline.pass(packet);
    }

    /** Finds the number of a packet's first frame, and moves the playout point if the packet shows that it must. */
    private void place(RtpPacket packet, TrafficFrame frame, int count) {
        boolean latest = timeline.isLatest(packet);
        first = timeline.stamped(packet);
        if (latest) {
            redundant = count > 1 && repeats(packet, frame);
        }
        if (!redundant) {
            first = timeline.locate(packet, count, frame.frameClass().isSid());
        }

        long last = first + count - 1;
        boolean jumpedBack = latest && last <= newest && !slots.knows(first, frame);
        boolean jumpedAhead = first - next > limits.limit() && first > newest + 1;
        if (!started
                || !timeline.isSource(packet)
                || jumpedBack
                || jumpedAhead
                || useless >= USELESS_FOR_RESTART * count) {
            restart(packet, count);
        } else {
            timeline.add(packet, first, count);
            if (latest && last > newest) {
                goBackTo(Math.max(first, newest + 1));
            } else if (first >= gone && !slots.knows(first) && newest - first + stride <= limits.limit()) {
                goBackTo(first);
            }
        }
        while (first - next > limits.limit()) {
            shrink();
        }
    }

    /** Tells whether a packet starts with a frame that has come before. In a run of like frames that cannot be seen. */
    private boolean repeats(RtpPacket packet, TrafficFrame frame) {
        if (redundant) {
            return slots.knows(first, frame) || !timeline.isNext(packet) || frame.frameClass() == FrameClass.NO_DATA;
        }
        return frame.frameClass().isSpeech() && slots.knows(first, frame) && !slots.knows(first - 1, frame);
    }

    /** Gives a frame its turn again, if that has passed with nothing played since. Better late than never. */
    private void goBackTo(long number) {
        if (number < next) {
            next = number - (next - number) % stride;
            margins.assume((int) (number - next));
            tally.count(Event.BUFFER_GREW);
        }
    }

    /** Joins a new stream on behind what is left of the old one. */
    private void restart(RtpPacket packet, int count) {
        if (started) {
            tally.count(Event.BUFFER_RESTARTED);
        }
        started = true;
        useless = 0;
        redundant = false;
        gone = Math.max(gone, next);
        first = Math.max(next + limits.reserve(), newest + 1);
        timeline.restart(packet, first, count);
        margins.assume(limits.reserve());
    }

    /** Gives the frame for the next 20 ms, and returns false if there is none. */
    public boolean take(TrafficFrame out) {
        margins.tick();
        int margin = margins.least(limits.reserve());
        // A mere loss is no occasion to grow beyond the reserve.
        boolean pause = isSpare(next) && !speaking && (resting || margin + stride <= limits.reserve());

        if ((margin < 0 || (margin < limits.reserve() && pause)) && newest - next + stride <= limits.limit()) {
            // This turn stays empty. For a second one, the playout point steps back to a slot that has been emptied.
            next -= stride - 1;
            margins.shift(stride);
            tally.count(Event.BUFFER_GREW);
            return false;
        }
        int excess = margin - limits.reserve();
        int pressing = excess - (timeline.isUneven() ? MISJUDGED : 0);
        excessTicks = pressing > 1 ? excessTicks + 1 : 0;
        if ((excess >= stride && isSpare(next) && isSpare(next + stride - 1))
                || excessTicks >= (pressing > 2 ? LARGE_EXCESS_TICKS * stride : SMALL_EXCESS_TICKS)) {
            shrink();
        }

        boolean waiting = slots.release(next);
        if (waiting) {
            slots.get(next, out);
            gone = next + 1;
            resting = !out.frameClass().isSpeech();
        }
        next++;
        speaking = waiting && out.frameClass().isSpeech();
        return waiting;
    }

    private boolean isSpare(long number) {
        return !slots.knows(number) || (slots.hasNoDataWaiting(number) && slots.knows(number + 1));
    }

    private void shrink() {
        for (int i = 0; i < stride; i++) {
            drop();
        }
        excessTicks = 0;
        margins.shift(-stride);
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
            gone = next;
            tally.count(Event.DOWNLINK_SLIP);
        }
    }

    /** Returns how many frames the newest one has still to wait, itself included. */
    public int depth() {
        return (int) Math.max(0, newest + 1 - next);
    }
}
