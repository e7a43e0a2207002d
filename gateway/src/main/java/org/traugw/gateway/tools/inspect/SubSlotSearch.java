package org.traugw.gateway.tools.inspect;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.tools.inspect.FrameEvidence.Grade;

/**
 * Looks for frames in one place where a sub-slot may be. Doubtful events wait for what follows: frames are chance matches
 * until there are enough sound ones, and framing errors that end in an idle pattern are only the end of a call.
 */
final class SubSlotSearch {
    private static final int MAX_WAITING = 8;

    /** In audio, so many sound frames must follow one another directly. Elsewhere any two that wait will do. */
    private static final int IN_A_ROW_IN_AUDIO = 5;

    /** 20 ms of the sub-slot; without a frame, lost ones. They are graded only until frames are confirmed. */
    private record Period(long micros, @Nullable TrauFrame frame, int shift, Grade grade) {}

    private final InspectionContext context;
    private final FrameOrigin place;
    private final SubSlot subSlot;
    private final List<Period> waiting = new ArrayList<>();
    private final boolean audio;
    private final IntPredicate taken;
    private TrauFrame frame;
    private FrameSync sync;
    private @Nullable ExtendedDataSearch extended;
    private @Nullable FrameEvidence evidence;
    private long origin;
    private long now;
    private boolean confirmed;
    private @Nullable SubSlotDecoder channel;

    /** Makes one that finds nothing while {@code taken} tells of the A interface's frames in any of a mask's bits. */
    SubSlotSearch(
            InspectionContext context,
            FrameOrigin place,
            SubSlot subSlot,
            long micros,
            boolean audio,
            IntPredicate taken) {
        this.audio = audio;
        this.taken = taken;
        this.context = context;
        this.place = place;
        this.subSlot = subSlot;
        frame = new TrauFrame(subSlot.rate());
        sync = new FrameSync(subSlot.rate());
        origin = micros;
        now = micros;
    }

    /** Returns every sub-slot that a timeslot can have. */
    static List<SubSlot> candidates() {
        List<SubSlot> all = new ArrayList<>();
        for (Rate rate : Rate.values()) {
            for (int offset = 0; offset < 8; offset += rate.width()) {
                all.add(new SubSlot(rate, offset));
            }
        }
        return all;
    }

    SubSlot subSlot() {
        return subSlot;
    }

    /** Tells whether it is following frames. */
    boolean holds() {
        return confirmed;
    }

    /** Takes up to {@link SubSlot#MAX_OCTETS} octets of the timeslot; with null, lost ones. */
    void push(byte @Nullable [] octets, int at, int count) {
        int width = subSlot.rate().width();
        long bits = octets == null ? -1 : subSlot.split(octets, at, count);
        now += (long) count * FramePatterns.OCTET_MICROS;
        if (octets == null) {
            sync.skip(count * width);
        } else {
            sync.push(bits, count * width);
        }
        poll();
        // A steady tone can repeat an E-TRAU header, which is all the framing that those frames have.
        if (octets == null || audio || sync.isLocked() || subSlot.rate() != Rate.KBIT_16) {
            extended = null;
        } else {
            searchExtended(bits, count * width);
        }
    }

    private void searchExtended(long bits, int count) {
        ExtendedDataSearch search = extended == null ? new ExtendedDataSearch() : extended;
        extended = search;
        int ago = search.push(bits, count);
        if (ago > 0) {
            sync = ExtendedDataSearch.lockedSync();
            origin = now
                    - (long) ago * FramePatterns.OCTET_MICROS / subSlot.rate().width()
                    - FramePatterns.FRAME_MICROS;
            for (; ago > 0; ago--) {
                sync.push(search.bit(ago), 1);
                poll();
            }
        }
    }

    private void poll() {
        int width = subSlot.rate().width();
        for (FrameSync.Event event; (event = sync.poll(frame)) != FrameSync.Event.NONE; ) {
            if (event != FrameSync.Event.SEARCHING) {
                take(event, origin + sync.position() * FramePatterns.OCTET_MICROS / width);
            }
        }
    }

    private void take(FrameSync.Event event, long micros) {
        boolean found = event == FrameSync.Event.FRAME;
        if (taken.test(subSlot.mask())) {
            waiting.clear();
            close(Summary.Ending.SYNC_LOSS);
            return;
        }
        Grade grade = found && !confirmed ? grade(frame) : Grade.NONE;
        if (confirmed || found || !waiting.isEmpty()) {
            waiting.add(new Period(
                    micros, event == FrameSync.Event.MISSING ? null : frame, found ? sync.shift() : 0, grade));
        }
        confirmed = confirmed || (found && isConvincing() && !mayBeATrau(frame));
        frame = new TrauFrame(subSlot.rate());
        if (event == FrameSync.Event.SYNC_LOST) {
            close(Summary.Ending.SYNC_LOSS);
        } else if (confirmed && (found || waiting.size() > MAX_WAITING)) {
            release();
        } else if (waiting.size() > MAX_WAITING) {
            do {
                waiting.remove(0);
            } while (!waiting.isEmpty() && waiting.get(0).grade() == Grade.NONE);
        }
    }

    private Grade grade(TrauFrame found) {
        if (evidence == null) {
            evidence = new FrameEvidence(subSlot.rate());
        }
        return evidence.grade(found);
    }

    private boolean isConvincing() {
        if (audio) {
            return inARow(Grade.SOUND) >= IN_A_ROW_IN_AUDIO;
        }
        // A long run counts even if its type is a vendor's own, or its CRCs fail.
        return waiting.stream().filter(period -> period.grade() == Grade.SOUND).count() > 1
                || inARow(Grade.FRAMED) >= MAX_WAITING;
    }

    /** Counts the last frames that are at least so good, and have no bits between them. */
    private int inARow(Grade least) {
        int count = 0;
        for (Period period : waiting) {
            count = period.grade().compareTo(least) < 0 ? 0 : period.shift() == 0 ? count + 1 : 1;
        }
        return count;
    }

    /** An A-TRAU frame starts as a downlink idle speech frame does, and with enough ones it has all its sync bits. */
    private static boolean mayBeATrau(@Nullable TrauFrame frame) {
        if (frame == null || frame.rate() != Rate.KBIT_16) {
            return false;
        }
        long[] bits = new long[frame.length() / Long.BYTES];
        ByteBuffer.wrap(FramePatterns.octets(frame)).asLongBuffer().get(bits);
        return SubstreamSearch.isATrau(bits);
    }

    private void release() {
        if (channel == null) {
            channel = context.channel(place, subSlot.toString(), subSlot.rate());
        }
        if (channel != null) {
            for (Period period : waiting) {
                if (period.frame() == null) {
                    channel.miss(period.micros());
                } else {
                    channel.frame(period.micros(), period.frame(), period.shift());
                }
            }
        }
        waiting.clear();
    }

    private void close(Summary.Ending ending) {
        TrauFrame last =
                waiting.isEmpty() ? null : waiting.get(waiting.size() - 1).frame();
        boolean idle = last != null && last.isIdlePattern();
        if (confirmed && !idle) {
            release();
        }
        if (channel != null) {
            channel.end(idle ? Summary.Ending.IDLE : ending);
        }
        waiting.clear();
        evidence = null;
        confirmed = false;
    }

    /** Starts afresh, with the next octet at the given time. */
    void restart(long micros) {
        close(Summary.Ending.GAP);
        sync = new FrameSync(subSlot.rate());
        extended = null;
        origin = micros;
        now = micros;
    }

    /** Returns null if there were no frames. */
    Summary.@Nullable Traffic finish() {
        // Nothing speaks against a sound frame that the recording ends with.
        confirmed |= waiting.size() == 1
                && channel == null
                && !audio
                && waiting.get(0).grade() == Grade.SOUND
                && !mayBeATrau(waiting.get(0).frame())
                && !taken.test(subSlot.mask());
        close(Summary.Ending.END_OF_INPUT);
        return channel == null ? null : channel.finish();
    }
}
