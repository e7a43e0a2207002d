package org.traugw.gateway.tools.load;

import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.wire.HdlcEncoder;

/** A signalling timeslot at a generated site. It sends flags, or frames back to back, and ignores the downlink. */
final class SignallingSource implements TimeslotPort {
    final int timeslot;

    private byte @Nullable [] frame;
    private final HdlcEncoder encoder = new HdlcEncoder(() -> frame);

    SignallingSource(int timeslot) {
        this.timeslot = timeslot;
    }

    /** Sends frames of this length from now on, whose TEI is the timeslot's number; or with 0 none. */
    void fill(int length) {
        frame = length == 0 ? null : Samples.lapdFrame(timeslot, length);
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {}

    @Override
    public void lose(int count) {}

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        encoder.transmit(octets, offset, count);
    }
}
