package org.traugw.gateway.tools.inspect;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.text.Names;

/** Decodes each frame both as uplink and as downlink, and follows the direction that the frames give away. */
final class TwoWayDecoder {
    /** How many frames it takes at most to overturn the direction, so that a damaged one does not. */
    private static final int INERTIA = 8;

    private final @Nullable Direction stated;
    private final OneWayDecoder up;
    private final OneWayDecoder down;

    // Positive is uplink.
    private int recent;
    private long total;

    TwoWayDecoder(Rate rate, @Nullable Direction stated) {
        this.stated = stated;
        up = new OneWayDecoder(rate, Direction.UPLINK);
        down = new OneWayDecoder(rate, Direction.DOWNLINK);
    }

    /** Returns the frame in its likely direction. Frames that do not show it read the same either way. */
    OneWayDecoder decode(TrauFrame frame) {
        up.decode(frame);
        down.decode(frame);
        int vote = vote();
        total += vote;
        recent = Math.max(-INERTIA, Math.min(INERTIA, recent + vote));
        if (recent == 0) {
            recent = vote;
        }
        return (stated == null ? recent < 0 : stated == Direction.DOWNLINK) ? down : up;
    }

    private int vote() {
        // Most types have a code for each direction, and EFR's spare downlink bits read as the undefined SID = 3.
        if (up.integrity == Integrity.BAD_CONTROL || down.integrity == Integrity.BAD_CONTROL) {
            return (up.integrity.isError() ? 0 : 1) - (down.integrity.isError() ? 0 : 1);
        }
        Control control = up.traffic.control();
        if (up.integrity != Integrity.INTACT || !control.valid()) {
            return 0;
        }
        if (up.decoder.type() == FrameType.AMR || up.decoder.type() == FrameType.AMR_WB) {
            // Spare bits are 1: C13 in the uplink, C19 and C20 in the downlink (GSM 08.60 3.5.1.2.1).
            return (control.dtxd() && control.tfoEnabled() ? 0 : 1)
                    - (down.traffic.control().uplinkFrameError() ? 1 : 0);
        }
        return up.decoder.type() == FrameType.EFR ? 1 : 0;
    }

    /** Tells whether the direction is stated, or has shown by now. */
    boolean knowsDirection() {
        return stated != null || recent != 0;
    }

    /** Returns the direction of the frames as a whole. */
    String direction() {
        if (stated != null) {
            return Names.label(stated);
        }
        return total == 0 ? "unknown" : Names.label(total > 0 ? Direction.UPLINK : Direction.DOWNLINK);
    }

    void miss() {
        up.decoder.miss(up.traffic);
        down.decoder.miss(down.traffic);
    }

    void reset() {
        up.decoder.reset();
        down.decoder.reset();
    }
}
