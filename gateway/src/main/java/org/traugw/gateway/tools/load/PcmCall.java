package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.IuUpLeg;
import org.traugw.gateway.media.NbPcm;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Tally;

/** A call that has the gateway transcode. Both its ends talk without a pause, and neither checks what it hears. */
final class PcmCall {
    final Ccu ccu;
    final RtpSession session;
    private final int payloadType;
    private final @Nullable IuUp iuUp;
    private final @Nullable NbPcm framing;

    private final byte[] speech;
    private long frames;

    /** Takes G.711 to send over and over. In Nb framing it waits to be initialised. */
    PcmCall(
            Endpoint endpoint,
            List<TrafficFrame> sample,
            byte[] speech,
            PayloadFormat format,
            int phase,
            Loop loop,
            InetSocketAddress local)
            throws IOException {
        this.speech = speech;
        payloadType = PayloadTypes.of(Codec.AMR, format);
        Tally tally = new Tally();
        session = new RtpSession(loop, local, 0, tally, this::receive);
        iuUp = format.isIuUp() ? new IuUpLeg(session, payloadType, tally).entity() : null;
        framing = iuUp == null ? null : new NbPcm(iuUp, payloadType, session, tally);
        SampleChecker uplink = new SampleChecker(sample);
        uplink.play(Integer.MAX_VALUE);
        ccu = new Ccu(endpoint.subSlot(), phase, Samples.modes(sample), uplink.facing(new SampleChecker(sample)));
        ccu.handOver(phase);
    }

    private boolean receive(RtpPacket packet) {
        return iuUp == null || !iuUp.control(packet.data(), packet.offset(), packet.length());
    }

    void tick() {
        long time = frames++ * RtpPacket.FRAME;
        System.arraycopy(speech, (int) (time % speech.length), session.buffer(), RtpPacket.HEADER, RtpPacket.FRAME);
        if (framing == null) {
            session.send(payloadType, false, time, RtpPacket.FRAME);
        } else {
            framing.send(time / RtpPacket.FRAME);
        }
    }
}
