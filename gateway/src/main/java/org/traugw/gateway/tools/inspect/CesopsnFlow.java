package org.traugw.gateway.tools.inspect;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.CesopsnPacket;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/** A CESoPSN flow: RFC 5086's basic NxDS0 service over UDP, with or without an RTP header. */
final class CesopsnFlow implements FlowProtocol {
    private record Packet(Datagram datagram, boolean rtp, CesopsnPacket view) {
        static @Nullable Packet parse(Datagram datagram) {
            byte[] data = datagram.payload();
            RtpPacket header = new RtpPacket();
            CesopsnPacket view = new CesopsnPacket();
            boolean rtp = header.wrap(data, data.length);
            boolean valid = rtp
                    ? view.wrap(data, header.offset() + header.length(), header.offset())
                    : view.wrap(data, data.length, 0);
            return valid ? new Packet(datagram, rtp, view) : null;
        }

        boolean isFollowedBy(Packet other) {
            return FlowProtocol.isSoonAfter(other.view.sequence(), view.sequence())
                    && (view.length() == other.view.length() || view.hasCircuitFault() || other.view.hasCircuitFault());
        }
    }

    private final ReorderBuffer<Packet> reordering = new ReorderBuffer<>(MAX_DROPOUT, this::receive);
    private final InterleavedTimeslots timeslots;
    private boolean rtp;
    private long localFaults;
    private long remoteLosses;
    private long signalling;

    CesopsnFlow(InspectionContext context, FrameOrigin place) {
        timeslots = new InterleavedTimeslots(context, place);
    }

    static boolean recognises(List<Datagram> sample) {
        // A few DNS queries with running identifiers could pass for less.
        return sample.size() >= 4
                && FlowProtocol.mostlyInStep(
                        sample.size(), FlowProtocol.parse(sample, Packet::parse), Packet::isFollowedBy);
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
        CesopsnPacket view = packet.view;
        localFaults += view.hasCircuitFault() ? 1 : 0;
        remoteLosses += view.hasRemoteLoss() ? 1 : 0;
        int end = view.offset() + (view.hasCircuitFault() ? 0 : view.length());
        timeslots.add(
                packet.datagram.micros(), lost, Arrays.copyOfRange(packet.datagram.payload(), view.offset(), end));
    }

    @Override
    public String finish(Findings findings) {
        reordering.finish(findings, "lost");
        findings.transport.put("rtp_header", rtp);
        findings.putIfAny("l_bit", localFaults);
        findings.putIfAny("r_bit", remoteLosses);
        findings.putIfAny("signalling", signalling);
        timeslots.finish(findings);
        return "cesopsn";
    }
}
