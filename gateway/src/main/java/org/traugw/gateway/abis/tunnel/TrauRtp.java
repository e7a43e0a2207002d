package org.traugw.gateway.abis.tunnel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.wire.Octets;
import org.traugw.gateway.wire.RtpPacket;

/** One whole TRAU frame as an RTP payload. Its port sees a timeslot in which only the one sub-slot is in use. */
public final class TrauRtp extends RtpEncapsulation {
    private final SubSlot subSlot;
    private final int length;
    private final byte[] timeslot = new byte[RtpPacket.FRAME];

    /** The timeslot's octets for 32 bits of the frame. */
    private final int step;

    public TrauRtp(TimeslotPort port, SubSlot subSlot, @Nullable Integer payloadType) {
        super(port, payloadType, RtpPacket.FRAME);
        this.subSlot = subSlot;
        length = subSlot.rate().frameBits() / 8;
        step = 32 / subSlot.rate().width();
    }

    @Override
    int frames(int payloadLength) {
        return payloadLength == length ? RtpPacket.FRAME : MALFORMED;
    }

    @Override
    void unpackPayload(int frames) {
        for (int i = 0; i < length / 4; i++) {
            subSlot.merge(Octets.get32(packet.data(), packet.offset() + 4 * i), timeslot, i * step, step);
        }
        port.receive(timeslot, 0, timeslot.length);
    }

    @Override
    int packPayload(int frames, byte[] out) {
        Arrays.fill(timeslot, (byte) 0xff);
        port.transmit(timeslot, 0, timeslot.length);
        for (int i = 0; i < length / 4; i++) {
            Octets.put32(out, RtpPacket.HEADER + 4 * i, (int) subSlot.split(timeslot, i * step, step));
        }
        return length;
    }

    @Override
    public int maxFrames() {
        return RtpPacket.FRAME;
    }
}
