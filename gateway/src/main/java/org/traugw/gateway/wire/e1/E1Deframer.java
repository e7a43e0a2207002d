package org.traugw.gateway.wire.e1;

import static org.traugw.gateway.wire.e1.AlignmentSearch.WINDOW;
import static org.traugw.gateway.wire.e1.E1Frame.BITS;
import static org.traugw.gateway.wire.e1.E1Frame.OCTETS;

import java.nio.ByteBuffer;

/**
 * Makes frames out of an E1's bit stream, at any phase and with or without CRC-4. A frame is held back until the next alignment
 * word has come in its place, so that what follows a slip is never passed on. A gap in the stream keeps the alignment.
 */
public final class E1Deframer {
    public enum State {
        /** It has not seen enough of the line to tell. */
        SEARCHING,
        ALIGNED,
        UNFRAMED,
        /** Several timeslots look like timeslot 0, and no CRC-4 tells them apart. */
        AMBIGUOUS,
        /** The line is all ones. */
        AIS
    }

    public enum Fault {
        ALIGNMENT_LOST,
        CRC,
        /** The far end reports a wrong CRC. */
        REMOTE_CRC
    }

    public interface Listener {
        /** Takes frames, the first of which begins in the stream's {@code number}th 32 octets. The array is only lent. */
        void frames(long number, byte[] frames, int count);

        void fault(Fault fault);
    }

    /** So many wrong alignment words in a row lose the frame (G.706). */
    private static final int WRONG_WORDS = 3;
    /** After a wrong word or a gap, one right word could be chance. */
    private static final int RIGHT_WORDS = 2;
    /** So many frames without those right words lose the frame too. */
    private static final int MAX_HELD = 32;

    private static final int ALARM_BITS = 3;

    private final Listener listener;
    private final AlignmentSearch search = new AlignmentSearch();
    private final MultiframeMonitor multiframe;
    private final byte[] frames = new byte[WINDOW];

    // The part of the stream that has not been passed on, and its position in octets
    private final byte[] line = new byte[WINDOW + 1];
    private int length;
    private long position;

    // The latest frames of a line that seems to have no CRC-4
    private final byte[] recent = new byte[WINDOW + 1];
    private int recentLength;

    private State state = State.SEARCHING;
    /** A bit of the stream at which an even frame begins. */
    private long origin;
    /** The bit of {@link #line} at which the first frame that is held begins. */
    private int next;
    /** How many frames are held whose timeslot 0 has been checked. */
    private int held;

    private int wrongWords;
    private int awaitedWords;
    private int alarmBits;
    private boolean refuted;
    private boolean crcExpected;

    public E1Deframer(Listener listener) {
        this.listener = listener;
        multiframe = new MultiframeMonitor(listener::fault);
    }

    /** Takes octets that begin so many octets into the stream. */
    public void receive(long first, byte[] data, int offset, int count) {
        if (first != position + length) {
            flush();
            moveTo(first);
        }
        for (int done = 0; done < count; ) {
            int step = Math.min(count - done, WINDOW - length);
            System.arraycopy(data, offset + done, line, length, step);
            length += step;
            done += step;
            if (state != State.ALIGNED && length == WINDOW) {
                search();
            }
            if (state == State.ALIGNED) {
                follow();
            }
        }
    }

    /** Hears that the next octets are missing, and passes on the whole frames that nothing has put in doubt. */
    public void flush() {
        if (state == State.ALIGNED && awaitedWords == 0) {
            release((length * Byte.SIZE - next) / BITS);
        }
        moveTo(position + length);
    }

    /** Hears that the line is down, after which it may come back at any phase. */
    public void fail() {
        flush();
        state = State.SEARCHING;
    }

    private void moveTo(long first) {
        position = first;
        length = 0;
        next = Math.floorMod(origin - first * Byte.SIZE, BITS);
        held = 0;
        awaitedWords = RIGHT_WORDS;
        recentLength = 0;
        multiframe.interrupt();
    }

    private void search() {
        state = search.search(line, crcExpected);
        if (state != State.ALIGNED) {
            discard(length);
            return;
        }
        next = search.start();
        origin = position * Byte.SIZE + next;
        held = 0;
        wrongWords = 0;
        awaitedWords = RIGHT_WORDS;
        alarmBits = 0;
        recentLength = 0;
        refuted = false;
        multiframe.reset();
    }

    private void follow() {
        int confirmed = 0;
        for (int bit = next + held * BITS; bit + Byte.SIZE <= length * Byte.SIZE; bit += BITS, held++) {
            if (confirms(bit)) {
                confirmed = held;
            } else if (wrongWords == WRONG_WORDS || held - confirmed == MAX_HELD) {
                release(confirmed);
                loseAlignment(bit);
                return;
            }
        }
        release(confirmed);
        if (refuted || multiframe.isFalse()) {
            crcExpected = true;
            loseAlignment(next);
        } else {
            discard(next / Byte.SIZE);
        }
    }

    /** Checks a frame's timeslot 0, and tells whether it shows that the frames before it were in their place. */
    private boolean confirms(int bit) {
        int word = E1Frame.octetAt(line, bit);
        if ((number(bit) & 1) != 0) {
            awaitedWords = E1Frame.hasOddMark(word) ? awaitedWords : RIGHT_WORDS;
            return false;
        }
        boolean right = E1Frame.isAlignmentWord(word);
        wrongWords = right ? 0 : wrongWords + 1;
        awaitedWords = right ? Math.max(0, awaitedWords - 1) : RIGHT_WORDS;
        return awaitedWords == 0;
    }

    /** Counts the frames from the origin to one that begins at a bit of {@link #line}. It may wrap. */
    private int number(int bit) {
        return (int) ((position * Byte.SIZE + bit - origin) / BITS);
    }

    private void release(int count) {
        if (count <= 0) {
            return;
        }
        E1Frame.copy(line, next, frames, count);
        for (int i = 0, number = number(next); i < count; i++, number++) {
            multiframe.take(frames, i * OCTETS, number);
            if ((number & 1) != 0) {
                alarmBits = (frames[i * OCTETS] & E1Frame.REMOTE_ALARM) == 0 ? 0 : Math.min(ALARM_BITS, alarmBits + 1);
            }
        }
        crcExpected = multiframe.isFound();
        if (!crcExpected) {
            reconsider(count * OCTETS);
        }
        listener.frames(nextFrame(), frames, count);
        next += count * BITS;
        held -= count;
    }

    /** An alignment without CRC-4 may be to an imitation, found while timeslot 0 was damaged. So the search goes on. */
    private void reconsider(int octets) {
        int step = Math.min(octets, WINDOW - recentLength);
        System.arraycopy(frames, 0, recent, recentLength, step);
        recentLength += step;
        if (recentLength == WINDOW) {
            refuted |= search.refutes(recent);
            recentLength = 0;
        }
    }

    private void loseAlignment(int bit) {
        state = State.SEARCHING;
        discard(bit / Byte.SIZE);
        listener.fault(Fault.ALIGNMENT_LOST);
    }

    private void discard(int wanted) {
        int octets = Math.min(wanted, length);
        length -= octets;
        System.arraycopy(line, octets, line, 0, length);
        position += octets;
        next -= octets * Byte.SIZE;
    }

    /** Returns the lowest number that the next frame can have. Any before it that has not been passed on is lost. */
    public long nextFrame() {
        return Math.floorDiv(position * Byte.SIZE + (state == State.ALIGNED ? next : 0), BITS);
    }

    public State state() {
        return state;
    }

    public boolean hasCrc() {
        return state == State.ALIGNED && multiframe.isFound();
    }

    /** Tells whether the far end says that our signal is lost or unframed. */
    public boolean hasRemoteAlarm() {
        return state == State.ALIGNED && alarmBits == ALARM_BITS;
    }

    /** Writes the alignment, for the process that takes over. */
    public void save(ByteBuffer out) {
        out.put((byte) (state == State.ALIGNED ? 1 : 0)).putLong(origin);
    }

    /** Goes on with another process's alignment. */
    public void resume(ByteBuffer in) {
        state = in.get() == 1 ? State.ALIGNED : State.SEARCHING;
        origin = in.getLong();
        moveTo(position);
    }
}
