package org.traugw.gateway.media;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.RateAdaptor;

/** One sub-slot's share of a data call. Its rate is whatever its uplink has, since osmo-bsc does not signal it. */
final class Substream {
    /** Sub-slots on one radio carrier are within a frame of each other. One that is this far behind has stopped. */
    static final int MAX_SKEW = 3;

    final int subcircuit;
    private final TrafficFrame[] uplink = new TrafficFrame[MAX_SKEW];
    private final DataFill fill = new DataFill();
    private @Nullable RateAdaptor adaptor;
    private int first;
    private int queued;

    /** Whether the packets wait for its frames. */
    boolean active;

    /** The number of its last uplink frame, and how many packets had been sent before that one came. */
    long lastNumber = -1;

    long packetsBefore;

    /** The periods of the downlink stream that it has asked for. */
    long taken;

    /** Whether it has been handed a period ahead of its time, and has yet to leave out a frame for it. */
    boolean ahead;

    Substream(int subcircuit) {
        this.subcircuit = subcircuit;
        Arrays.setAll(uplink, i -> new TrafficFrame());
    }

    RateAdaptor adaptor(Codec codec) {
        if (adaptor == null || adaptor.codec() != codec) {
            adaptor = new RateAdaptor(codec, subcircuit, Direction.UPLINK);
        }
        return adaptor;
    }

    /** Returns null until the sub-slot has carried data. */
    @Nullable
    RateAdaptor adaptor() {
        return adaptor;
    }

    /** Replaces a frame with the next one of the downlink, in the same service, and tells what it holds. */
    DataFill.Kind take(TrafficFrame frame) {
        adaptor(frame.codec()).take(frame);
        return fill.classify(frame);
    }

    void queue(TrafficFrame frame) {
        uplink[(first + queued++) % MAX_SKEW].copyFrom(frame);
        active = true;
    }

    int queued() {
        return queued;
    }

    /** Writes its oldest frame into a payload. Having none, it leaves its bits as ones and is no longer waited for. */
    void write(byte[] payload, int offset) {
        active = queued > 0;
        if (active) {
            adaptor(uplink[first].codec()).write(uplink[first], payload, offset);
            first = (first + 1) % MAX_SKEW;
            queued--;
        }
    }
}
