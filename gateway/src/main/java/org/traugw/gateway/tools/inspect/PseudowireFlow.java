package org.traugw.gateway.tools.inspect;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.PseudowirePacket;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/** A flow of SAToP or CESoPSN over UDP, with or without an RTP header. Only the payload tells which it is. */
final class PseudowireFlow implements FlowProtocol {
    private static final int LEAST_IN_STEP = 3;

    /** A link pads only shorter packets than this, and only those state their length. */
    private static final int SHORT_PACKET = 64;

    private record Packet(Datagram datagram, boolean rtp, int rtpSequence, PseudowirePacket view) {
        static @Nullable Packet parse(Datagram datagram) {
            byte[] data = datagram.payload();
            RtpPacket header = new RtpPacket();
            PseudowirePacket view = new PseudowirePacket();
            boolean rtp = header.wrap(data, data.length);
            boolean valid = rtp
                    ? view.wrap(data, header.offset() + header.length(), header.offset())
                    : view.wrap(data, data.length, 0);
            return valid ? new Packet(datagram, rtp, rtp ? header.sequence() : view.sequence(), view) : null;
        }

        /** Tells whether it is TDM data with a control word that makes sense. */
        boolean isSound() {
            int size = datagram.payload().length;
            return view.isTdmData()
                    && (view.length() > 0 || view.hasCircuitFault())
                    && (rtp || size < SHORT_PACKET || view.offset() + view.length() == size);
        }

        /** An RTP header is numbered as the control word is (RFC 5086 4.4), which another payload only seems to be. */
        boolean isFollowedBy(Packet other) {
            return FlowProtocol.isSoonAfter(other.view.sequence(), view.sequence())
                    && (char) (other.rtpSequence - rtpSequence) == (char) (other.view.sequence() - view.sequence())
                    && (view.length() == other.view.length() || view.length() == 0 || other.view.length() == 0);
        }
    }

    private final ReorderBuffer<Packet> reordering = new ReorderBuffer<>(MAX_DROPOUT, this::receive);
    private final PacketRate rate = new PacketRate();
    private final InterleavedTimeslots timeslots;
    private final FramedTimeslots line;
    private boolean rtp;
    private long localFaults;
    private long remoteLosses;
    private long signalling;

    PseudowireFlow(InspectionContext context, Supplier<FrameOrigin> place) {
        timeslots = new InterleavedTimeslots(context, place);
        line = new FramedTimeslots(context, place);
    }

    /** Many protocols start with a counter, so the flow must also show frames or a circuit's rate before it ends. */
    static boolean recognises(List<Datagram> sample) {
        List<Packet> packets = FlowProtocol.parse(sample, Packet::parse);
        packets.removeIf(packet -> !packet.isSound());
        long inStep = FlowProtocol.inStep(packets, packet -> packet.view.sequence(), Packet::isFollowedBy);
        return inStep >= LEAST_IN_STEP && 2 * inStep >= sample.size();
    }

    @Override
    public boolean accept(Datagram datagram) {
        Packet packet = Packet.parse(datagram);
        if (packet == null) {
            return false;
        }
        if (packet.view.isSignalling()) {
            signalling++;
        } else {
            reordering.add(packet, packet.view.sequence(), 1);
        }
        return true;
    }

    private void receive(Packet packet, int lost) {
        rtp = packet.rtp();
        PseudowirePacket view = packet.view;
        localFaults += view.hasCircuitFault() ? 1 : 0;
        remoteLosses += view.hasRemoteLoss() ? 1 : 0;
        rate.add(packet.datagram.micros(), lost, view.length());
        if (!timeslots.isDecided()) {
            line.add(packet.datagram.micros(), lost, packet.datagram.payload(), view);
        }
        if (line.isE1()) {
            return;
        }
        int end = view.offset() + (view.hasCircuitFault() ? 0 : view.length());
        timeslots.add(
                packet.datagram.micros(), lost, Arrays.copyOfRange(packet.datagram.payload(), view.offset(), end));
    }

    @Override
    public @Nullable String finish(Findings findings) {
        reordering.finish(findings, "lost");
        findings.transport.put("rtp_header", rtp);
        findings.putIfAny("l_bit", localFaults);
        findings.putIfAny("r_bit", remoteLosses);
        findings.putIfAny("signalling", signalling);
        // Without its timeslot 0, no structured service has the rate of a whole line.
        if (line.isE1() || (!timeslots.isDecided() && rate.isWholeLine())) {
            line.finish(findings);
            return "satop";
        }
        return timeslots.finish(findings, rate.timeslots()) || rate.isPlausible() ? "cesopsn" : null;
    }
}
