package org.traugw.gateway.sim;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.call.PayloadTypes;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.rtp.RtpPacket;
import org.traugw.gateway.rtp.RtpSession;
import org.traugw.metrics.Tally;

/** One call at a simulated MGW, which for data also plays the interworking function. It lives on one loop. */
public final class MgwLeg implements AutoCloseable {
    private final Party party;
    private final int payloadType;
    private final PayloadMapping mapping;
    private final @Nullable RateAdaptor interworking;
    private final RtpSession session;
    private final TrafficFrame frame = new TrafficFrame();
    private long frames;
    private boolean speaking;

    public MgwLeg(Loop loop, InetSocketAddress local, Codec codec, PayloadFormat format, Party party)
            throws IOException {
        this.party = party;
        payloadType = PayloadTypes.of(codec);
        mapping = format.mapping(codec).orElseThrow();
        interworking = codec.isSpeech() ? null : new RateAdaptor(codec, 0, Direction.DOWNLINK);
        session = new RtpSession(loop, local, SocketProfile.DSCP_EF, new Tally(), this::receive);
    }

    /** Opens a leg on a port that the system chooses, and on the next for RTCP. */
    public static MgwLeg onFreePorts(Loop loop, InetAddress host, Codec codec, PayloadFormat format, Party party)
            throws IOException {
        for (int attempt = 1; ; attempt++) {
            MgwLeg leg = new MgwLeg(loop, new InetSocketAddress(host, 0), codec, format, party);
            try {
                leg.session.openRtcp();
                return leg;
            } catch (IOException e) {
                leg.close();
                if (attempt == 100) {
                    throw e;
                }
            }
        }
    }

    public RtpSession session() {
        return session;
    }

    /** Sends the next 20 ms. */
    public void tick() {
        party.speak(frame);
        boolean speech = frame.frameClass().isSpeech();
        int length = pack(session.buffer());
        if (length > 0) {
            session.send(payloadType, speech && !speaking, frames * RtpPacket.FRAME, length);
        }
        speaking = speech;
        frames++;
    }

    private int pack(byte[] out) {
        if (interworking == null) {
            return frame.frameClass() == FrameClass.NO_DATA ? 0 : mapping.pack(frame, out, RtpPacket.HEADER);
        }
        Arrays.fill(out, RtpPacket.HEADER, RtpPacket.HEADER + RateAdaptor.PERIOD, (byte) 0xff);
        interworking.write(frame, out, RtpPacket.HEADER);
        return RateAdaptor.PERIOD;
    }

    private boolean receive(RtpPacket packet) {
        if (packet.payloadType() != payloadType) {
            return false;
        }
        if (interworking == null) {
            mapping.unpack(packet.data(), packet.offset(), packet.length(), frame, (heard, i, n) -> party.hear(heard));
        } else {
            interworking.receive(packet.data(), packet.offset(), packet.length());
            interworking.take(frame);
            party.hear(frame);
        }
        return true;
    }

    @Override
    public void close() {
        session.close();
    }
}
