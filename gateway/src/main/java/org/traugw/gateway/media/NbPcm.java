package org.traugw.gateway.media;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.payload.IuUpSdus;
import org.traugw.gateway.media.rtp.InnerPacket;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Puts G.711 into Nb UP's PDUs of 5 or 20 ms, whichever is agreed, and takes it out of them (TS 26.102 8.2.2). */
public final class NbPcm {
    private final IuUpSdus pdus;
    private final int payloadType;
    private final RtpSession session;
    private final Tally tally;
    private final InnerPacket inner = new InnerPacket();
    private final byte[] samples = new byte[RtpPacket.FRAME];

    public NbPcm(IuUp entity, int payloadType, RtpSession session, Tally tally) {
        pdus = new IuUpSdus(entity);
        this.payloadType = payloadType;
        this.session = session;
        this.tally = tally;
    }

    /** Sends the samples that are in the session's buffer as the given 20 ms of the stream. */
    public void send(long number) {
        int octets = pdus.pcmOctets();
        if (octets == 0) {
            tally.count(Event.UPLINK_NO_RFCI);
            return;
        }
        System.arraycopy(session.buffer(), RtpPacket.HEADER, samples, 0, samples.length);
        for (int at = 0; at < samples.length; at += octets) {
            long time = number * RtpPacket.FRAME + at;
            // The frame number is stepped at each packet's interval (TS 25.415 6.5.1.1).
            int length = pdus.pack(samples, at, octets, time / octets, session.buffer(), RtpPacket.HEADER);
            session.send(payloadType, false, time, length);
        }
    }

    /** Returns a PDU as a packet of plain G.711, or null if it has no samples that can be trusted. */
    @Nullable
    RtpPacket receive(RtpPacket packet) {
        int octets = pdus.unpack(packet.data(), packet.offset(), packet.length(), inner.buffer(), RtpPacket.HEADER);
        if (IuUpSdus.isPcm(octets)) {
            return inner.of(packet, octets);
        } else if (octets == IuUpSdus.DAMAGED) {
            tally.count(Event.DOWNLINK_BAD_FRAME);
        } else if (octets != 0) {
            session.refuse(packet, Event.RTP_BAD_PAYLOAD);
        }
        return null;
    }
}
