package org.traugw.gateway.tools.load;

import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.wire.RtpPacket;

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
        SampleChecker uplink = new SampleChecker(sample);
        uplink.play(Integer.MAX_VALUE);
        ccu = new Ccu(endpoint.subSlot(), phase, Samples.modes(sample), uplink.facing(new SampleChecker(sample)));
        ccu.handOver(phase);
    }

    void tick() {
        long time = frames++ * RtpPacket.FRAME;
        System.arraycopy(speech, (int) (time % speech.length), session.buffer(), RtpPacket.HEADER, RtpPacket.FRAME);
        session.send(PayloadTypes.of(Codec.AMR, PayloadFormat.PCMA), false, time, RtpPacket.FRAME);
    }
}
