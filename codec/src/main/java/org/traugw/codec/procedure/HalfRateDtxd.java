package org.traugw.codec.procedure;

import org.traugw.codec.Control;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** Lets HR's DTXd change only after two frames in a row that have no error and the new value (TS 48.061 6.6.2.2). */
final class HalfRateDtxd implements Service {
    private final Service speech;

    private boolean known;
    private boolean dtxd;
    private boolean changing;

    HalfRateDtxd(Service speech) {
        this.speech = speech;
    }

    @Override
    public Outcome uplink(TrafficFrame frame) {
        Control control = frame.control();
        boolean received = control.dtxd();
        // A frame with a CRC error keeps its control bits, and has no content.
        boolean sound = control.valid() && frame.frameClass() != FrameClass.NO_DATA;
        if (!known || (sound && changing)) {
            dtxd = received;
            known |= sound;
        }
        changing = sound && received != dtxd;

        control.setDtxd(dtxd);
        Outcome outcome = speech.uplink(frame);
        // TW-TS-002 passes the flag on as it came.
        control.setDtxd(received);
        return outcome;
    }

    @Override
    public Outcome downlink(TrafficFrame frame) {
        return speech.downlink(frame);
    }
}
