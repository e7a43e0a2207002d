package org.traugw.gateway.media;

import org.traugw.codec.Amr;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.ServiceOptions;

/** The mode of a downlink encoder. It follows the BTS's request to the neighbouring mode, every 40 ms (TS 26.102 9.2). */
final class ModeSteps {
    private final ModeSet modes;
    private final int highest;
    private int wanted = Amr.UNKNOWN;
    private int mode = Amr.UNKNOWN;
    private boolean justChanged;

    ModeSteps(ServiceOptions options) {
        modes = options.modeSet();
        highest = options.maxMode();
    }

    /** Takes an uplink frame, whose request is within the mode set. */
    void uplink(TrafficFrame frame) {
        if (Amr.isMode(frame.request())) {
            wanted = frame.request();
        }
        if (mode == Amr.UNKNOWN && frame.mode() != Amr.UNKNOWN) {
            // The BTS opens in the initial codec mode (GSM 08.60 4.6.1.3).
            mode = modes.atMost(Math.min(highest, frame.mode()));
        }
    }

    /** Returns the next frame's mode. It may be a new one only if the frame will indicate it, with RIF = 0. */
    int next(boolean indicated) {
        if (mode == Amr.UNKNOWN) {
            return modes.lowest();
        }
        justChanged = indicated && !justChanged && wanted != Amr.UNKNOWN && wanted != mode;
        if (justChanged) {
            mode = wanted < mode ? modes.atMost(mode - 1) : Integer.numberOfTrailingZeros(modes.mask() & (-2 << mode));
        }
        return mode;
    }
}
