package org.traugw.gateway.tools.sim;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.gateway.media.ClearmodeSender;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.Redundancy;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.wire.RedundantPayload;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Tally;

/**
 * A data call at a simulated interworking function, with substreams that come and go, and with or without redundancy. It takes
 * only the packets of TS 48.103 5.6, and only in their order. It lives on one loop.
 */
public final class IwfLeg {
    private record Substream(int subcircuit, RateAdaptor adaptor, Party party) {}

    private final List<Substream> substreams = new ArrayList<>();
    private final @Nullable Redundancy redundancy;
    private final RtpSession session;
    private final ClearmodeSender sender;
    private final RedundantPayload blocks = new RedundantPayload();
    private final TrafficFrame frame = new TrafficFrame();
    private long sent;
    private long refused;
    private boolean started;
    private int ssrc;

    /** The timestamp of the block to come. */
    private int expected;

    public IwfLeg(Loop loop, InetSocketAddress local, @Nullable Redundancy redundancy) throws IOException {
        this.redundancy = redundancy;
        session = new RtpSession(loop, local, SocketProfile.DSCP_EF, new Tally(), this::receive);
        sender = new ClearmodeSender(session, PayloadTypes.CLEARMODE, redundancy);
    }

    public RtpSession session() {
        return session;
    }

    /** Starts a substream in a free subcircuit. */
    public void add(int subcircuit, Codec codec, Party party) {
        substreams.add(new Substream(subcircuit, new RateAdaptor(codec, subcircuit, Direction.DOWNLINK), party));
    }

    public void release(int subcircuit) {
        substreams.removeIf(substream -> substream.subcircuit == subcircuit);
    }

    /** Sends the next 20 ms. */
    public void tick() {
        byte[] out = sender.newBlock();
        for (Substream substream : substreams) {
            substream.party.speak(frame);
            substream.adaptor.write(frame, out, RtpPacket.HEADER);
        }
        sender.send(sent++);
    }

    /** Returns how many packets were not of the agreed form. */
    public long refusedPackets() {
        return refused;
    }

    private boolean receive(RtpPacket packet) {
        if (!isAsAgreed(packet)) {
            refused++;
            return false;
        }
        started &= packet.ssrc() == ssrc;
        ssrc = packet.ssrc();
        if (redundancy == null) {
            hear(packet.timestamp(), packet.data(), packet.offset());
        } else {
            for (int block = 0; block <= blocks.primary(); block++) {
                hear(packet.timestamp() - blocks.age(block), packet.data(), blocks.offset(block));
            }
        }
        return true;
    }

    private boolean isAsAgreed(RtpPacket packet) {
        if (redundancy == null) {
            return packet.payloadType() == PayloadTypes.CLEARMODE && packet.length() == RateAdaptor.PERIOD;
        }
        boolean sound = packet.payloadType() == redundancy.payloadType()
                && blocks.wrap(packet.data(), packet.offset(), packet.length())
                && blocks.primary() < redundancy.level();
        for (int block = 0; sound && block <= blocks.primary(); block++) {
            sound = blocks.payloadType(block) == PayloadTypes.CLEARMODE
                    && blocks.length(block) == RateAdaptor.PERIOD
                    && blocks.age(block) == (blocks.primary() - block) * RtpPacket.FRAME;
        }
        return sound;
    }

    private void hear(int timestamp, byte[] octets, int offset) {
        if (started && timestamp - expected < 0) {
            return;
        }
        started = true;
        expected = timestamp + RtpPacket.FRAME;
        for (Substream substream : substreams) {
            substream.adaptor.receive(octets, offset, RateAdaptor.PERIOD);
            substream.adaptor.take(frame);
            substream.party.hear(frame);
        }
    }
}
