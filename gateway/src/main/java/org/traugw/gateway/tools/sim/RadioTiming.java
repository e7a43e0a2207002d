package org.traugw.gateway.tools.sim;

import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;

/**
 * How far the downlink's frames are from where the radio wants them, and the order that follows. It repeats an order in
 * every frame until it sees the result, which is the hardest case for a TRAU at the end of a long tunnel. HR at
 * 8 kbit/s sends a {@link CompoundRequest} and waits instead.
 */
public final class RadioTiming {
    private static final int FRAME = 160;

    /** Where a frame with RIF = 0 should start, modulo two frames. */
    private int wanted;

    private boolean measured;
    private int delay;
    private boolean wrongPhase;

    private final Rate rate;
    private final CompoundRequest request = new CompoundRequest();
    private boolean compound;

    RadioTiming(int wanted, Rate rate) {
        this.wanted = wanted;
        this.rate = rate;
    }

    void move(int steps) {
        wanted += steps;
        measured = false;
        request.cancel();
    }

    /** Takes a downlink frame and the octet of the timeslot in which it started. */
    void measure(long start, TrafficFrame frame) {
        measured = true;
        compound = rate == Rate.KBIT_8 && frame.codec() == Codec.HR;
        int overTwoFrames = Math.floorMod(wanted + (frame.control().rif() ? FRAME : 0) - start, 2 * FRAME);
        delay = overTwoFrames % FRAME;
        // The phase as it will be after the delay, or after the short advance that takes its place.
        wrongPhase = frame.codec().isMultirate() && (overTwoFrames >= FRAME) != (delay >= FRAME - 4);
    }

    /** Writes the order into an uplink frame. Only AMR's No_Speech frames are fine enough for steps of 125 µs. */
    void order(Control control, boolean noSpeech) {
        if (!measured) {
            return;
        }
        int error = error();
        if (compound) {
            control.setTimeAlignment(request.next(error >= -4 ? error : delay));
        } else if (noSpeech && (error > 0 || error < -4 || error == -1)) {
            control.setTimeAlignment(delay / 4);
            control.setTimeAlignmentExtension(delay % 4);
            control.setPhaseAlignment(wrongPhase && error != -1);
        } else if (Math.abs(error) <= 1) {
            control.setTimeAlignment(wrongPhase ? Control.PAC : Control.NO_CHANGE);
        } else if (error >= -4 && error < 4) {
            control.setTimeAlignment(error > 0 ? Control.DELAY_250 : Control.ADVANCE_250);
        } else {
            control.setTimeAlignment(delay / 4);
        }
    }

    /** Returns by how many steps of 125 µs the last frame came early, or late if negative. */
    public int error() {
        return delay > FRAME / 2 ? delay - FRAME : delay;
    }

    /** Tells whether frames come within 250 µs of their time, and with AMR's RIF in phase. */
    public boolean isAligned() {
        return measured && Math.abs(error()) <= 2 && !wrongPhase;
    }
}
