package org.traugw.gateway.abis.tunnel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.RtpPacket;

/** RFC 4040: the octets of one timeslot as an RTP payload. */
public final class Clearmode extends RtpEncapsulation {

    public Clearmode(TimeslotPort port, @Nullable Integer payloadType) {
        super(port, payloadType, 1);
    }

    @Override
    int frames(int payloadLength) {
        return payloadLength > 0 && payloadLength <= maxFrames() ? payloadLength : MALFORMED;
    }

    @Override
    void unpackPayload(int frames) {
        port.receive(packet.data(), packet.offset(), frames);
    }

    @Override
    int packPayload(int frames, byte[] out) {
        Arrays.fill(out, RtpPacket.HEADER, RtpPacket.HEADER + frames, (byte) 0xff);
        port.transmit(out, RtpPacket.HEADER, frames);
        return frames;
    }

    @Override
    public int maxFrames() {
        return Interleaver.MAX_FRAMES;
    }
}
