package org.traugw.gateway.load;

import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.call.PayloadTypes;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.rtp.RtpPacket;
import org.traugw.gateway.rtp.RtpSession;
import org.traugw.gateway.sim.Ccu;
import org.traugw.gateway.sim.Recital;

/** A call that has the gateway transcode. Both its ends talk without a pause, and neither checks what it hears. */
final class PcmCall {
    final Ccu ccu;
    private final RtpSession session;

    private final byte[] speech;
    private long frames;

    /** Takes A-law to send over and over. */
    PcmCall(Endpoint endpoint, List<TrafficFrame> sample, byte[] speech, int phase, RtpSession session) {
        this.speech = speech;
        this.session = session;
        Recital uplink = new Recital(sample);
        uplink.play(Integer.MAX_VALUE);
        ccu = new Ccu(endpoint.subSlot(), phase, uplink.facing(new Recital(sample)));
        ccu.handOver(phase);
    }

    void tick() {
        long time = frames++ * RtpPacket.FRAME;
        System.arraycopy(speech, (int) (time % speech.length), session.buffer(), RtpPacket.HEADER, RtpPacket.FRAME);
        session.send(PayloadTypes.of(Codec.AMR, PayloadFormat.PCMA), false, time, RtpPacket.FRAME);
    }
}
