package org.traugw.gateway.media.rtp;

import org.traugw.gateway.wire.RtpPacket;

/** Shows the octets in a packet of Iu UP as a packet at 8 kHz, which is how the buffers for octets count time. */
public final class InnerPacket {
    private final byte[] data = new byte[RtpPacket.HEADER + RtpPacket.FRAME];
    private final RtpPacket packet = new RtpPacket();

    /** The outer timestamp counted through, since half of it would jump where it wraps. */
    private long time;

    private int sequence;

    /** Returns where to put up to 20 ms of octets, from {@link RtpPacket#HEADER} on. */
    public byte[] buffer() {
        return data;
    }

    /** Returns a packet with so many octets of the buffer, and the numbering of one at 16 kHz. */
    public RtpPacket of(RtpPacket outer, int octets) {
        time += outer.timestamp() - (int) time;
        return wrap(outer, (int) (time >> 1), octets);
    }

    /** Returns a packet with the whole buffer, in a stream of one packet for every 20 ms however they are stamped. */
    public RtpPacket ofPeriod(RtpPacket outer) {
        sequence += (short) (outer.sequence() - sequence);
        return wrap(outer, sequence * RtpPacket.FRAME, RtpPacket.FRAME);
    }

    private RtpPacket wrap(RtpPacket outer, int timestamp, int octets) {
        RtpPacket.writeHeader(data, false, outer.payloadType(), outer.sequence(), timestamp, outer.ssrc());
        packet.wrap(data, RtpPacket.HEADER + octets);
        return packet;
    }
}
