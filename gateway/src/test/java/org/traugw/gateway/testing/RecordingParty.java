package org.traugw.gateway.testing;

import java.util.List;
import java.util.function.Supplier;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.tools.sim.Party;

/** Says whichever frame the test has chosen at the time, and keeps a copy of each that it hears. */
public record RecordingParty(Supplier<TrafficFrame> says, List<TrafficFrame> heard) implements Party {
    @Override
    public void speak(TrafficFrame frame) {
        frame.copyFrom(says.get());
    }

    @Override
    public void hear(TrafficFrame frame) {
        TrafficFrame copy = new TrafficFrame();
        copy.copyFrom(frame);
        heard.add(copy);
    }
}
