package org.traugw.gateway.tools.sim;

import org.traugw.codec.Amr;
import org.traugw.codec.Control;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.procedure.ModeSet;

/** What a radio channel asks of AMR: only the modes of its set, and the RIF in the phase that it has ordered (GSM 08.60 4.6.1.2.1). */
final class RadioModes {
    /** In octets. Frames that are further apart may have had another between them, even an advanced one. */
    private static final int ADJACENT = 312;

    private final ModeSet modes;
    private int mode;
    private int request;
    private boolean ordered;
    private boolean lastRif;
    private long lastStart = -ADJACENT;
    private long refused;

    RadioModes(ModeSet modes) {
        this.modes = modes;
        mode = Math.max(modes.lowest(), modes.initialMode());
        request = modes.atMost(Amr.HIGHEST_MODE);
    }

    /** Gives an uplink frame the last mode and request if it has none, and notes its order. */
    void uplink(TrafficFrame frame) {
        mode = frame.mode() == Amr.UNKNOWN ? mode : frame.mode();
        request = frame.request() == Amr.UNKNOWN ? request : modes.atMost(Math.min(frame.request(), Amr.HIGHEST_MODE));
        frame.setMode(mode);
        frame.setRequest(request);
        Control control = frame.control();
        ordered |= control.phaseAlignment() || control.timeAlignment() == Control.PAC;
    }

    /** Takes a downlink frame and the octet in which it started. The radio has no code for a mode outside the set. */
    void downlink(TrafficFrame frame, long start) {
        boolean inverted = start - lastStart < ADJACENT && frame.control().rif() == lastRif;
        if (!modes.contains(frame.mode()) || (inverted && !ordered)) {
            refused++;
            frame.setFrameClass(FrameClass.NO_DATA);
        }
        ordered &= !inverted;
        lastRif = frame.control().rif();
        lastStart = start;
    }

    long refused() {
        return refused;
    }
}
