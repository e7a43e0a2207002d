package org.traugw.codec.procedure;

import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** Data: idle frames for what is missing (GSM 08.60 4.5.1), and the handshake of 14.5 kbit/s (4.2, 4.8.3). */
final class DataService implements Service {
    private boolean synchronising;

    @Override
    public Outcome uplink(TrafficFrame frame) {
        if (frame.control().valid()) {
            synchronising = frame.frameClass() == FrameClass.DATA_SYNC;
        }
        return Outcome.PASSED;
    }

    @Override
    public Outcome downlink(TrafficFrame frame) {
        if (synchronising) {
            frame.setFrameClass(FrameClass.DATA_SYNC);
        }
        return frame.frameClass() == FrameClass.DATA ? Outcome.PASSED : Outcome.IDLE;
    }
}
