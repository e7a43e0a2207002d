package org.traugw.codec.data;

import org.traugw.codec.TrafficFrame;

/** Gathers the frames found in a stream into traffic frames. */
interface Assembler extends FrameFinder.Listener {
    /** Gives the next 20 ms, or returns false if there are none. */
    boolean take(TrafficFrame frame);

    /** Tells whether frames are being kept back until it is known how to group them. */
    default boolean isUndecided() {
        return false;
    }
}
