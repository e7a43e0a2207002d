package org.traugw.gateway.inspect;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.capture.Datagram;

/** A CESoPSN flow: RFC 5086's basic NxDS0 service over UDP, with or without an RTP header. */
final class Cesopsn implements Protocol {
    private static final int CONTROL_WORD = 4;

    /** A packet with its control word (4.2): 0000, L, R, two bits of M, two of FRG, six of LEN, the sequence number. */
    private record Packet(long micros, boolean rtp, int control, ByteBuffer payload) {
        static @Nullable Packet parse(Datagram datagram) {
            RtpPacket rtp = RtpPacket.parse(datagram);
            ByteBuffer data = rtp == null ? datagram.payload() : rtp.payload();
            if (data.limit() < CONTROL_WORD || (data.get(0) & 0xf0) != 0) {
                return null;
            }
            int control = data.getInt(0);
            int length = (control >> 16) & 0x3f;
            // LEN tells a short packet from its padding.
            int end = rtp == null && length != 0 ? length : data.limit();
            if (end < CONTROL_WORD || end > data.limit()) {
                return null;
            }
            return new Packet(datagram.micros(), rtp != null, control, data.slice(CONTROL_WORD, end - CONTROL_WORD));
        }

        int sequence() {
            return control & 0xffff;
        }

        /** The circuit has failed at the sender, so the payload is void or left out. */
        boolean localFault() {
            return (control & 0x0800_0000) != 0;
        }

        boolean remoteLoss() {
            return (control & 0x0400_0000) != 0;
        }

        boolean isSignalling() {
            return (control & 0x0b00_0000) == 0x0300_0000;
        }

        boolean isFollowedBy(Packet other) {
            return Protocol.isSoonAfter(other.sequence(), sequence())
                    && (payload.limit() == other.payload.limit() || localFault() || other.localFault());
        }
    }

    private final Sequencer<Packet> sequencer = new Sequencer<>(MAX_DROPOUT, this::receive);
    private final Bundle bundle;
    private boolean rtp;
    private long localFaults;
    private long remoteLosses;
    private long signalling;

    Cesopsn(Session session, Place place) {
        bundle = new Bundle(session, place);
    }

    static boolean recognises(List<Datagram> sample) {
        // A few DNS queries with running identifiers could pass for less.
        return sample.size() >= 4
                && Protocol.mostlyInStep(sample.size(), Protocol.parse(sample, Packet::parse), Packet::isFollowedBy);
    }

    @Override
    public boolean accept(Datagram datagram) {
        Packet packet = Packet.parse(datagram);
        if (packet == null) {
            return false;
        }
        if (packet.isSignalling()) {
            signalling++;
        } else {
            sequencer.add(packet, packet.sequence(), 1);
        }
        return true;
    }

    private void receive(Packet packet, int lost) {
        rtp = packet.rtp();
        localFaults += packet.localFault() ? 1 : 0;
        remoteLosses += packet.remoteLoss() ? 1 : 0;
        int length = packet.localFault() ? 0 : packet.payload().limit();
        bundle.add(packet.micros(), lost, Protocol.octets(packet.payload(), 0, length));
    }

    @Override
    public String finish(Findings findings) {
        sequencer.finish(findings, "lost");
        findings.transport.put("rtp_header", rtp);
        findings.putIfAny("l_bit", localFaults);
        findings.putIfAny("r_bit", remoteLosses);
        findings.putIfAny("signalling", signalling);
        bundle.finish(findings);
        return "cesopsn";
    }
}
