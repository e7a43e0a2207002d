package org.traugw.gateway.tools.sim;

import org.traugw.codec.TrafficFrame;

/** Whoever is at one end of a simulated call. */
public interface Party {
    /** Gives the next 20 ms to send. */
    void speak(TrafficFrame frame);

    /** Takes a frame that has arrived. */
    void hear(TrafficFrame frame);
}
