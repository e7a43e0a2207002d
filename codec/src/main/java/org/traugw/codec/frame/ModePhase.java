package org.traugw.codec.frame;

import org.traugw.codec.Amr;
import org.traugw.codec.TrafficFrame;

/**
 * AMR's alternation of mode indication and mode request (GSM 08.60 3.5.1.2.1). A speech frame has room for only one of
 * the two, as its RIF says, and takes the other from the frame just before it.
 */
final class ModePhase {
    private final int highestMode;

    // What the previous frame carried.
    private int carriedMode = Amr.UNKNOWN;
    private int carriedRequest = Amr.UNKNOWN;

    // What a sender goes on stating while it is given nothing new.
    private int mode;
    private int request;
    private boolean requestDue;
    private boolean inversionOrdered;

    ModePhase(int highestMode) {
        this.highestMode = highestMode;
        request = highestMode;
    }

    /**
     * Returns the mode of speech with RIF = 1. If the frame that indicated it was lost, the last mode is tried, and all
     * its CRCs must pass: the loss then costs one frame and not two.
     */
    static int orLast(int carriedMode, int lastMode, Layout[] layouts, TrauFrame frame) {
        boolean tried = carriedMode == Amr.UNKNOWN && lastMode != Amr.UNKNOWN;
        return tried && layouts[lastMode].firstBadCrc(frame) == Layout.NONE ? lastMode : carriedMode;
    }

    int carriedMode() {
        return carriedMode;
    }

    int carriedRequest() {
        return carriedRequest;
    }

    /** Notes what a frame carried, with {@link Amr#UNKNOWN} for what it did not. */
    void carry(int mode, int request) {
        carriedMode = mode;
        carriedRequest = request;
    }

    boolean isRequestDue() {
        return requestDue && !inversionOrdered;
    }

    /** Goes on with the RIF where another has left off. */
    void follow(ModePhase other) {
        requestDue = other.requestDue;
        inversionOrdered = other.inversionOrdered;
    }

    /** Orders RIF = 0 twice in a row (4.6.1.2.1). */
    void invert() {
        inversionOrdered = true;
    }

    /** Takes the next frame to send, and returns its RIF. {@link #mode} and {@link #request} then hold its values. */
    boolean send(TrafficFrame frame, boolean speech) {
        if (frame.mode() != Amr.UNKNOWN && frame.mode() <= highestMode) {
            mode = frame.mode();
        }
        if (frame.request() != Amr.UNKNOWN) {
            request = Math.min(frame.request(), highestMode);
        }
        // Speech in a mode that has not just been indicated could not be decoded, so the indication goes first.
        boolean rif = requestDue && !inversionOrdered && !(speech && mode != carriedMode);
        if (requestDue) {
            inversionOrdered = false;
        }
        requestDue = !rif;
        carriedMode = speech && rif ? Amr.UNKNOWN : mode;
        return rif;
    }

    int mode() {
        return mode;
    }

    int request() {
        return request;
    }
}
