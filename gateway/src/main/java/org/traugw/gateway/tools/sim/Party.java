package org.traugw.gateway.tools.sim;

import org.traugw.codec.TrafficFrame;

/** Whoever is at one end of a simulated call. */
public interface Party {
    /** Gives the next 20 ms to send. */
    void speak(TrafficFrame frame);

    /** Takes a frame that has arrived. */
    void hear(TrafficFrame frame);

    /** Returns this party, with something to do after each frame that it hears. */
    default Party afterHearing(Runnable action) {
        Party party = this;
        return new Party() {
            @Override
            public void speak(TrafficFrame frame) {
                party.speak(frame);
            }

            @Override
            public void hear(TrafficFrame frame) {
                party.hear(frame);
                action.run();
            }
        };
    }
}
