package org.traugw.codec.frame;

import org.traugw.codec.Rate;
import org.traugw.codec.internal.BitRing;

/**
 * Finds and follows the TRAU frames in a sub-slot's bits (GSM 08.60 4.8), in either direction. After each {@link
 * #push} or {@link #skip}, call {@link #poll} until it gives {@link Event#NONE}: there is one event for every 20 ms.
 *
 * <p>A frame that is not where it was due is searched for at once, so time alignment and handover cost no whole frame.
 */
public final class FrameSync {
    /** What 20 ms of the sub-slot held. */
    public enum Event {
        /** More bits are needed. */
        NONE,
        FRAME,
        /** A frame was due, and has a framing bit error. Synchronisation holds. */
        FRAMING_ERROR,
        /** A frame was due, and some of its bits were {@linkplain #skip lost}. Synchronisation holds. */
        MISSING,
        /** The third framing error in a row: synchronisation is lost (4.8.3). */
        SYNC_LOST,
        /** Still no synchronisation. */
        SEARCHING
    }

    private static final int ERRORS_FOR_LOSS = 3;

    private final BitRing ring = new BitRing();
    private final Search search;
    private final int length;
    private final int headerZeros;
    private final boolean aligned;

    private boolean locked;
    private int errors;

    /** Where the next frame is due; without synchronisation, where the next 20 ms start. */
    private long due;

    /** The first position that the search has not ruled out. */
    private long searched;

    // Lost bits. Two losses within reach of one frame count as one, with all between them.
    private long lostFrom;
    private long lostTo;

    private long position;
    private long number = -1;
    private long lastFramePosition;
    private long lastFrameNumber = -1;
    private int shift;

    /** Makes a receiver for frames at any bit phase. */
    public FrameSync(Rate rate) {
        this(rate, false);
    }

    /** Makes a receiver for a stream that is known to be whole frames from its first bit on, and so never searches. */
    public static FrameSync aligned(Rate rate) {
        return new FrameSync(rate, true);
    }

    private FrameSync(Rate rate, boolean aligned) {
        this.aligned = aligned;
        search = rate == Rate.KBIT_16 || aligned ? new Search() : new HalfRateSearch();
        length = rate.frameBits();
        headerZeros = rate.kbits();
        lastFramePosition = -length;
    }

    /** Takes the low {@code count} bits of a value, 1 to 64. */
    public void push(long bits, int count) {
        ring.append(bits, count);
    }

    /** Takes note of 1 to 64 bits that were lost on the way. They keep their place, so the frame phase holds. */
    public void skip(int count) {
        if (lostTo <= Math.min(due, searched) || lostTo < ring.end() - 2L * length) {
            lostFrom = ring.end();
        }
        ring.append(-1, count);
        lostTo = ring.end();
    }

    /** Returns the next event, and leaves the bits that it concerns in {@code frame}. */
    public Event poll(TrauFrame frame) {
        // Most calls end here, and this much is small enough to be inlined.
        return locked && errors == 0 && ring.end() - length < due ? Event.NONE : next(frame);
    }

    /** Returns how many more bits it must take before {@link #poll} can give an event, or 0 if any bit may bring one. */
    public int awaitedBits() {
        return locked && errors == 0 ? (int) Math.max(0, due + length - ring.end()) : 0;
    }

    private Event next(TrauFrame frame) {
        long lastWhole = ring.end() - length;
        if ((!locked || errors > 0) && search(Math.min(lastWhole, due - 1), frame)) {
            return Event.FRAME;
        }
        if (lastWhole < due) {
            return Event.NONE;
        }
        ring.read(due, frame.words);
        if (!locked) {
            if (aligned && !isLost(due) && SyncPattern.framingErrors(frame) == 0) {
                return found(due);
            }
            return search(due, frame) ? Event.FRAME : pass(Event.SEARCHING, frame);
        }
        if (isLost(due)) {
            return pass(Event.MISSING, frame);
        }
        int wrongBits = search.errors(frame);
        return wrongBits == 0 ? found(due) : notWhereDue(wrongBits, frame);
    }

    private Event notWhereDue(int wrongBits, TrauFrame frame) {
        if (search(due - 1, frame)) {
            return Event.FRAME;
        }
        if (wrongBits == 1) {
            // A bit error, not a move: with one more zero in front, a frame of mostly ones matches a few bits late.
            // Any later match would have to run through the next frame's zeros, so it is a true one.
            searched = due + headerZeros;
        } else if (errors == 0 && !aligned) {
            long delayed = afterTimeAlignmentBits();
            if (delayed > ring.end() - length) {
                return Event.NONE;
            }
            if (search(delayed, frame)) {
                return Event.FRAME;
            }
        }
        locked = ++errors < ERRORS_FOR_LOSS;
        return pass(locked ? Event.FRAMING_ERROR : Event.SYNC_LOST, frame);
    }

    /** Returns where the frame starts if it follows added T bits (4.6.1.1), or else where it was due. */
    private long afterTimeAlignmentBits() {
        long start = due;
        int ones;
        do {
            ones = Long.numberOfLeadingZeros(~ring.word(start));
            start += ones;
        } while (ones == 64 && start < due + length);
        if (start >= due + length) {
            return due;
        }
        int known = (int) Math.min(search.leadingZeros(), ring.end() - start);
        return ring.word(start) >>> -known == 0 ? start : due;
    }

    /** Looks for a frame that starts no later than {@code last}. */
    private boolean search(long last, TrauFrame frame) {
        while (searched <= last && !aligned) {
            long start = search.candidate(ring, searched, last);
            if (start > last) {
                searched = start;
                break;
            }
            searched = start + 1;
            ring.read(start, frame.words);
            boolean expected = locked && errors == 0 && start >= due - search.longestAdvance();
            if (!isLost(start) && search.accepts(ring, start, frame, expected)) {
                found(start);
                return true;
            }
        }
        return false;
    }

    private boolean isLost(long start) {
        return start < lostTo && start + length > lostFrom;
    }

    private Event found(long start) {
        long distance = start - lastFramePosition;
        long periods = distance == length ? 1 : (distance + length / 2) / length;
        shift = locked ? (int) (distance - periods * length) : 0;
        // A frame that follows at once is the next one, however many T bits came between.
        boolean next = locked && errors == 0 && number == lastFrameNumber;
        number = next ? number + 1 : Math.max(number, lastFrameNumber + Math.max(1, periods));
        lastFrameNumber = number;
        lastFramePosition = start;
        position = start;
        locked = true;
        errors = 0;
        due = start + length;
        searched = due - headerZeros;
        return Event.FRAME;
    }

    private Event pass(Event event, TrauFrame frame) {
        ring.read(due, frame.words);
        position = due;
        number++;
        due += length;
        searched = Math.max(searched, position);
        return event;
    }

    /** Tells whether frames are being followed. */
    public boolean isLocked() {
        return locked;
    }

    /** Returns the place of the last event's first bit in the stream. */
    public long position() {
        return position;
    }

    /**
     * Returns the number of the last event's 20 ms, which runs on without synchronisation. It rises with every frame; a
     * frame found off the old phase may share it with the event just before, if that was not a frame.
     */
    public long number() {
        return number;
    }

    /** Returns by how many bits the last frame was off the phase of the one before, at most half a frame either way. */
    public int shift() {
        return shift;
    }
}
