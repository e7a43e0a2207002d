package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.wire.HdlcDecoder;

/**
 * Looks for LAPD in one place of a timeslot. Speech is full of flags, and now and then has a good FCS between two by
 * chance, but always among broken frames. So a first frame counts only when another follows it directly, or when no
 * broken one does for a while.
 */
final class LapdSearch implements HdlcDecoder.Listener {
    private static final int QUIET_MICROS = 500_000;
    private static final int MAX_WAITING = 16;

    private record Event(long micros, @Nullable LapdFields frame, String error) {}

    private final InspectionContext context;
    private final FrameOrigin place;
    private final HdlcLane lane;

    /** What has come since the first frame that is still in doubt. */
    private final List<Event> waiting = new ArrayList<>();

    private long start;
    private long idleUntil = Long.MIN_VALUE;
    private boolean confirmed;
    private @Nullable LapdChannel channel;

    private LapdSearch(InspectionContext context, FrameOrigin place, HdlcLane.Bits bits) {
        this.context = context;
        this.place = place;
        lane = new HdlcLane(bits, this);
    }

    /** Returns a search for each place where a timeslot can have LAPD. */
    static List<LapdSearch> all(InspectionContext context, FrameOrigin place) {
        return HdlcLane.Bits.ALL.stream()
                .map(bits -> new LapdSearch(context, place, bits))
                .toList();
    }

    /** Counts the LAPD frames in a timeslot's octets, leaving out the places that also have broken ones. */
    static int soundFrames(byte[] octets) {
        int sound = 0;
        for (HdlcLane.Bits bits : HdlcLane.Bits.ALL) {
            Counter counter = new Counter();
            HdlcLane lane = new HdlcLane(bits, counter);
            for (int at = 0; at < octets.length && !counter.broken; at++) {
                lane.push(octets, at, 1);
            }
            sound += counter.broken ? 0 : counter.frames;
        }
        return sound;
    }

    private static final class Counter implements HdlcDecoder.Listener {
        int frames;
        boolean broken;

        @Override
        public void frame(byte[] frame, int length) {
            frames++;
            broken |= LapdFields.parse(Arrays.copyOf(frame, length)) == null;
        }

        @Override
        public void fault(HdlcDecoder.Fault fault) {
            broken = true;
        }
    }

    int mask() {
        return lane.bits().mask();
    }

    /** Tells whether it has found LAPD, or has just seen a line that idles on flags. */
    boolean holds() {
        return confirmed || start <= idleUntil;
    }

    /** Takes octets of the timeslot, the first at the given time; with null, lost ones. */
    void push(byte @Nullable [] octets, int at, int count, long micros) {
        start = micros;
        if (octets == null) {
            lane.lose();
        } else {
            lane.push(octets, at, count);
        }
        if (lane.isIdle()) {
            idleUntil = micros + FramePatterns.FRAME_MICROS;
        }
        if (endsWithFrame() && micros - waiting.get(waiting.size() - 1).micros() > QUIET_MICROS) {
            confirm();
        }
    }

    /** Starts afresh after a long gap. */
    void restart() {
        lane.lose();
        if (channel != null) {
            channel.interrupt();
        }
    }

    @Override
    public void frame(byte[] frame, int length) {
        take(new Event(now(), LapdFields.parse(Arrays.copyOf(frame, length)), "not_lapd"));
    }

    @Override
    public void fault(HdlcDecoder.Fault fault) {
        if (confirmed || !waiting.isEmpty()) {
            take(new Event(now(), null, fault == HdlcDecoder.Fault.FCS ? "bad_fcs" : Names.label(fault)));
        }
    }

    private long now() {
        return start + (long) lane.taken() * FramePatterns.OCTET_MICROS;
    }

    private void take(Event event) {
        if (confirmed) {
            report(event);
            return;
        }
        boolean second = event.frame() != null && endsWithFrame();
        if (waiting.size() == MAX_WAITING && !second) {
            waiting.clear();
        }
        if (event.frame() != null || !waiting.isEmpty()) {
            waiting.add(event);
        }
        if (second) {
            confirm();
        }
    }

    private boolean endsWithFrame() {
        return !waiting.isEmpty() && waiting.get(waiting.size() - 1).frame() != null;
    }

    private void confirm() {
        confirmed = true;
        channel = LapdChannel.open(context, place, lane.bits());
        waiting.forEach(this::report);
        waiting.clear();
    }

    private void report(Event event) {
        LapdFields frame = event.frame();
        if (channel != null && frame != null) {
            channel.frame(event.micros(), frame);
        } else if (channel != null) {
            channel.error(event.micros(), event.error());
        }
    }

    Summary.@Nullable Traffic finish() {
        if (endsWithFrame()) {
            confirm();
        }
        return channel == null ? null : channel.finish();
    }
}
