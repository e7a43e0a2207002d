package org.traugw.gateway.tools.sim;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.media.IuUpLeg;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.mux.MultiplexLeg;
import org.traugw.gateway.media.mux.Multiplexer;
import org.traugw.gateway.media.rtp.Carriage;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Tally;

/** One call at a simulated MGW, which for data also plays the interworking function. It lives on one loop. */
public final class MgwLeg implements AutoCloseable {
    /** A packet is held back for one tick at most. */
    private static final int MAX_JITTER_MILLIS = 39;

    private final Party party;
    private final int payloadType;
    private final boolean nbFraming;
    private final PayloadMapping mapping;
    private final PayloadMapping.FrameSink listener;
    private final @Nullable IuUp iuUp;
    private final RtpSession session;
    private final TrafficFrame frame = new TrafficFrame();
    private long frames;
    private boolean speaking;

    private final SplittableRandom random = new SplittableRandom(1);
    private final TrafficFrame outgoing = new TrafficFrame();
    private boolean held;

    // In steps of 125 µs: the most by which a packet leaves late, and when the outgoing one does.
    private int jitter;
    private long time;

    public MgwLeg(Loop loop, InetSocketAddress local, Codec codec, PayloadFormat format, Party party)
            throws IOException {
        this.party = party;
        nbFraming = format.isIuUp();
        payloadType = PayloadTypes.of(codec, format);
        listener = (heard, index, count) -> party.hear(heard);
        Tally tally = new Tally();
        session = new RtpSession(loop, local, SocketProfile.DSCP_EF, tally, this::receive);
        session.setClockRate(PayloadTypes.clockRate(codec, format));
        // It waits to be initialised, as osmo-mgw does.
        iuUp = format == PayloadFormat.IUUP ? new IuUpLeg(session, payloadType, tally).entity() : null;
        mapping = iuUp != null
                ? iuUp.mapping(codec)
                : format.mapping(codec, Direction.DOWNLINK).orElseThrow();
    }

    /** Opens a leg on an even port that the system chooses, and on the next for RTCP. */
    public static MgwLeg onFreePorts(Loop loop, InetAddress host, Codec codec, PayloadFormat format, Party party)
            throws IOException {
        for (int attempt = 1; ; attempt++) {
            MgwLeg leg = new MgwLeg(loop, new InetSocketAddress(host, 0), codec, format, party);
            try {
                if (leg.session.address().getPort() % 2 != 0) {
                    throw new IOException("the system gives only odd ports");
                }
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

    /** Offers to multiplex, as an MGW does by TS 48.103 5.5. Its RTCP port must be open, and its session ticked. */
    public MultiplexLeg offer(Multiplexer multiplexer) {
        session.describe(new Carriage(null, null, payloadType, false, nbFraming));
        return Objects.requireNonNull(multiplexer.carry(session), "no entry can name this leg's port");
    }

    public RtpSession session() {
        return session;
    }

    /**
     * Sends each packet late by a random time up to this, though never out of order, and stamps it with that moment, as
     * osmo-mgw does with Iu UP. It leaves in the tick whose 20 ms hold the moment.
     */
    public void setSendJitter(int millis) {
        if (millis < 0 || millis > MAX_JITTER_MILLIS) {
            throw new IllegalArgumentException("send jitter is 0 to " + MAX_JITTER_MILLIS + " ms, not " + millis);
        }
        jitter = 8 * millis;
    }

    /** Sends the next 20 ms. */
    public void tick() {
        if (held) {
            send(frames - 1);
        }
        party.speak(outgoing);
        time = Math.max(time, frames * RtpPacket.FRAME + random.nextInt(jitter + 1));
        held = time >= (frames + 1) * RtpPacket.FRAME;
        if (!held) {
            send(frames);
        }
        frames++;
    }

    private void send(long number) {
        boolean speech = outgoing.frameClass().isSpeech();
        if (iuUp != null) {
            iuUp.request(outgoing.request());
        }
        boolean pause =
                outgoing.frameClass() == FrameClass.NO_DATA && outgoing.codec().isSpeech();
        int length = pause ? 0 : mapping.pack(outgoing, number, session.buffer(), RtpPacket.HEADER);
        if (length > 0) {
            session.send(payloadType, speech && !speaking, time, length);
        }
        speaking = speech;
    }

    private boolean receive(RtpPacket packet) {
        if (packet.payloadType() != payloadType) {
            return false;
        }
        mapping.unpack(packet.data(), packet.offset(), packet.length(), frame, listener);
        return true;
    }

    @Override
    public void close() {
        session.close();
    }
}
