package org.traugw.codec.procedure;

import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/**
 * Moves AMR speech against the RIF, whose phase only the BTS may change (GSM 08.60 4.6.1.2.1). A frame that brings a new
 * mode in the wrong phase waits for 20 ms, and so do all after it: the far end's later changes, 40 ms apart, then fall right.
 */
final class PhaseDelay {
    /** Two frames are the phase of none, so they are given back in the next pause. */
    private static final int MOST = 2;

    private final TrafficFrame[] waiting = {new TrafficFrame(), new TrafficFrame(), new TrafficFrame()};
    private int count;

    /** Takes a frame, and leaves the one whose turn it is. Returns false if it has left out one with content. */
    boolean exchange(TrafficFrame frame, boolean rif) {
        if (count == MOST && isEmpty(waiting[0]) && isEmpty(waiting[1])) {
            count = 0;
        }
        if (count == 0) {
            return true;
        }
        boolean whole = true;
        waiting[count].copyFrom(frame);
        if (count == MOST && !rif && waiting[1].frameClass().isSpeech() && waiting[1].mode() != waiting[0].mode()) {
            // The next frame would have to wait and cannot. Leaving this one out moves the speech just as well.
            whole = isEmpty(waiting[0]);
            advance();
            count--;
        }
        frame.copyFrom(waiting[0]);
        advance();
        return whole;
    }

    /** Makes a frame the next again, and returns false if there is no room for it. */
    boolean putBack(TrafficFrame frame) {
        if (count == MOST) {
            return false;
        }
        waiting[1].copyFrom(waiting[0]);
        waiting[0].copyFrom(frame);
        count++;
        return true;
    }

    void clear() {
        count = 0;
    }

    private void advance() {
        waiting[0].copyFrom(waiting[1]);
        waiting[1].copyFrom(waiting[2]);
    }

    private static boolean isEmpty(TrafficFrame frame) {
        return frame.frameClass() == FrameClass.NO_DATA;
    }
}
