package org.traugw.gateway.tools.convert;

import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.procedure.Service;
import org.traugw.codec.procedure.ServiceOptions;

/** Fills the gaps in recorded speech as a live downlink does, and leaves the frames that are there alone. */
final class Concealment {
    private final Service service;
    private final TrafficFrame copy = new TrafficFrame();

    /** With {@code dtx}, pauses are filled with SID frames, and otherwise with speech frames of comfort noise. */
    Concealment(Codec codec, boolean dtx) {
        service = Service.of(codec, ServiceOptions.DEFAULT);
        copy.start(codec, FrameClass.NO_DATA);
        copy.control().setValid(true);
        copy.control().setDtxd(dtx);
        service.uplink(copy);
    }

    /** Returns the frame, or what stands in for it if it is missing. */
    TrafficFrame fillIfMissing(TrafficFrame frame) {
        TrafficFrame played = play(frame);
        // AMR has a frame for saying that there is none.
        boolean missing = frame.frameClass() == FrameClass.NO_DATA || frame.frameClass() == FrameClass.SID_BAD;
        return missing && !frame.codec().isMultirate() ? played : frame;
    }

    /** Returns what a phone would be sent for the frame. */
    TrafficFrame play(TrafficFrame frame) {
        copy.copyFrom(frame);
        service.downlink(copy);
        return copy;
    }
}
