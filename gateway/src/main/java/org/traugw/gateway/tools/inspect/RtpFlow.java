package org.traugw.gateway.tools.inspect;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.wire.pcap.Datagram;

/** An RTP flow: a frame in each packet, the octets of a timeslot (RFC 4040), or a call's payloads. */
final class RtpFlow implements FlowProtocol {
    private static final int FIRST_DYNAMIC_TYPE = 96;

    /** Of a longer loss, in frames, the single ones are not listed. */
    private static final int LONGEST_LOSS = 50;

    private final ReorderBuffer<CapturedRtp> reordering = new ReorderBuffer<>(MAX_DROPOUT, this::receive);
    private final Set<Integer> payloadTypes = new LinkedHashSet<>();
    private final PayloadSearch payloads = new PayloadSearch();
    private final boolean countsOctets;
    private final @Nullable WholeFrames frames;
    private final TimeslotSearch timeslot;
    private CapturedRtp previous;
    private int ssrc;
    private long micros;
    private long notFrames;

    RtpFlow(InspectionContext context, FrameOrigin place, List<CapturedRtp> sample) {
        previous = sample.get(0);
        ssrc = previous.ssrc();
        countsOctets = FlowProtocol.mostlyInStep(sample.size(), sample, CapturedRtp::countsOctetsTo);
        long whole = sample.stream()
                .filter(packet -> FramePatterns.looksLikeFrame(packet.octets()))
                .count();
        frames = !countsOctets && 2 * whole > sample.size() ? new WholeFrames(context, place) : null;
        // Any other payload is searched, since a tunnel may use any payload type and may idle for long.
        timeslot = new TimeslotSearch(context, place, previous.micros());
    }

    @Override
    public boolean accept(Datagram datagram) {
        CapturedRtp packet = CapturedRtp.parse(datagram);
        if (packet == null) {
            return false;
        }
        if (packet.ssrc() != ssrc) {
            ssrc = packet.ssrc();
            reordering.flush();
        }
        payloadTypes.add(packet.payloadType());
        reordering.add(packet, packet.sequence(), 1);
        return true;
    }

    private void receive(CapturedRtp packet, int lost) {
        if (frames != null) {
            receiveFrame(frames, packet, lost);
        } else {
            receiveOctets(packet, lost);
            payloads.accept(packet.octets());
        }
        previous = packet;
    }

    private void receiveFrame(WholeFrames frames, CapturedRtp packet, int lost) {
        if (lost == ReorderBuffer.NEW_START || lost > LONGEST_LOSS) {
            frames.end(Summary.Ending.GAP);
        } else {
            for (int i = 0; i < lost; i++) {
                micros += FramePatterns.FRAME_MICROS;
                frames.miss(micros);
            }
        }
        // Never backwards, so that the listing keeps reordered frames in their order.
        micros = Math.max(micros, packet.micros());
        TrauFrame frame = FramePatterns.frame(packet.octets());
        if (frame == null) {
            notFrames++;
            frames.miss(micros);
        } else {
            frames.frame(micros, frame);
        }
    }

    private void receiveOctets(CapturedRtp packet, int lost) {
        int gap =
                countsOctets ? packet.timestamp() - previous.timestamp() - previous.length() : lost * previous.length();
        // A timestamp that leaps far ahead of the capture's clock has been set anew.
        boolean leap =
                (long) gap * FramePatterns.OCTET_MICROS > Math.max(0, packet.micros() - previous.micros()) + 1_000_000;
        if (lost == ReorderBuffer.NEW_START || leap || (gap < 0 && lost > 0)) {
            timeslot.restart(packet.micros());
        } else if (gap > 0) {
            timeslot.skip(gap);
        }
        timeslot.push(packet.octets());
    }

    @Override
    public String finish(Findings findings) {
        reordering.finish(findings, "lost");
        findings.transport.put("payload_types", List.copyOf(payloadTypes));
        findings.transport.put("ssrc", String.format("0x%08x", ssrc));
        if (frames != null) {
            findings.putIfAny("not_frames", notFrames);
            frames.finish(findings);
            return "trau-rtp";
        }
        timeslot.finish(findings);
        if (findings.subSlots.isEmpty() && !(countsOctets && previous.payloadType() >= FIRST_DYNAMIC_TYPE)) {
            findings.unused.clear();
            payloads.finish(findings);
            return "rtp";
        }
        findings.transport.put("payload_octets", previous.length());
        return "clearmode";
    }
}
