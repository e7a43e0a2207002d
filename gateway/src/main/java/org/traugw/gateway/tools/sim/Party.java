package org.traugw.gateway.tools.sim;

import java.util.function.Consumer;
import org.traugw.codec.TrafficFrame;

/** Whoever is at one end of a simulated call. */
public interface Party {
    /** Gives the next 20 ms to send. */
    void speak(TrafficFrame frame);

    /** Takes a frame that has arrived. */
    void hear(TrafficFrame frame);

    /** Returns the party that does these two things. */
    static Party of(Consumer<TrafficFrame> speaks, Consumer<TrafficFrame> hears) {
        return new Party() {
            @Override
            public void speak(TrafficFrame frame) {
                speaks.accept(frame);
            }

            @Override
            public void hear(TrafficFrame frame) {
                hears.accept(frame);
            }
        };
    }

    /** Returns this party, with something to do after each frame that it hears. */
    default Party afterHearing(Runnable action) {
        return of(this::speak, frame -> {
            hear(frame);
            action.run();
        });
    }
}
