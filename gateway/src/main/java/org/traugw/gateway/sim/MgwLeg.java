package org.traugw.gateway.sim;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.call.PayloadTypes;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.rtp.RtpPacket;
import org.traugw.gateway.rtp.RtpSession;
import org.traugw.metrics.Tally;

/** One call at a simulated MGW. It lives on one loop. */
public final class MgwLeg implements AutoCloseable {
    private final Party party;
    private final int payloadType;
    private final PayloadMapping mapping;
    private final RtpSession session;
    private final TrafficFrame frame = new TrafficFrame();
    private long frames;
    private boolean speaking;

    public MgwLeg(Loop loop, InetSocketAddress local, Codec codec, PayloadFormat format, Party party)
            throws IOException {
        this.party = party;
        payloadType = PayloadTypes.of(codec);
        mapping = format.mapping(codec).orElseThrow();
        session = new RtpSession(loop, local, SocketProfile.DSCP_EF, new Tally(), this::receive);
    }

    public RtpSession session() {
        return session;
    }

    /** Sends the next 20 ms. */
    public void tick() {
        party.speak(frame);
        boolean speech = frame.frameClass().isSpeech();
        if (frame.frameClass() != FrameClass.NO_DATA) {
            int length = mapping.pack(frame, session.buffer(), RtpPacket.HEADER);
            session.send(payloadType, speech && !speaking, frames * RtpPacket.FRAME, length);
        }
        speaking = speech;
        frames++;
    }

    private boolean receive(RtpPacket packet) {
        boolean ours = packet.payloadType() == payloadType;
        if (ours) {
            mapping.unpack(packet.data(), packet.offset(), packet.length(), frame, (heard, i, n) -> party.hear(heard));
        }
        return ours;
    }

    @Override
    public void close() {
        session.close();
    }
}
