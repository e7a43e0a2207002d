package org.traugw.gateway.runtime.move;

import java.util.HashSet;
import java.util.Set;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.Party;

/** One end of a call. It talks without a pause, in frames that bear its call's number and their own, and notes what it hears. */
final class Voice implements Party {
    /** A mode of both rates. */
    static final int AMR_MODE = 2;

    private static final int FRAMES_OF_A_CALL = 1 << 16;
    private static final int MOST_CALLS = 16;

    private final SimulatedNetwork network;
    private final Codec codec;
    private final int call;
    private final Set<Integer> heardCalls = new HashSet<>();
    private int said;
    private int newest;
    private long lastHeard;
    private long longestWait;

    Voice(SimulatedNetwork network, Codec codec, int call) {
        this.network = network;
        this.codec = codec;
        this.call = call;
    }

    @Override
    public void speak(TrafficFrame frame) {
        frame.copyFrom(Frames.speech(codec, call * FRAMES_OF_A_CALL + ++said));
        if (codec == Codec.AMR) {
            frame.setMode(AMR_MODE);
            frame.setRequest(AMR_MODE);
        }
    }

    @Override
    public void hear(TrafficFrame frame) {
        int number = Frames.number(frame);
        int speaker = number / FRAMES_OF_A_CALL;
        // Fill has no such number, and concealment repeats an old one.
        if (frame.frameClass() == FrameClass.SPEECH_GOOD && speaker > 0 && speaker < MOST_CALLS) {
            heardCalls.add(speaker);
            if (number > newest) {
                newest = number;
                longestWait = Math.max(longestWait, network.now() - lastHeard);
                lastHeard = network.now();
            }
        }
    }

    void forget() {
        heardCalls.clear();
        lastHeard = network.now();
        longestWait = 0;
    }

    /** Returns the numbers of the calls whose speech it has heard since it last forgot. */
    Set<Integer> heardCalls() {
        return heardCalls;
    }

    /** Returns the longest break in fresh speech since then, up to now. */
    long gapMillis() {
        return Math.max(longestWait, network.now() - lastHeard) / SimulatedNetwork.MILLI - 20;
    }
}
