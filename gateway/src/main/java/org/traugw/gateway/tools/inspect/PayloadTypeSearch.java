package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds out what one payload type of an RTP source carries: whole frames, a timeslot, or a call's payloads. */
final class PayloadTypeSearch {
    private static final int SAMPLE = 16;
    private static final int COMFORT_NOISE = 13;

    /** The SDU of TS 48.020 table 13 that several channels fill. */
    private static final int OCTETS_AT_28800 = 72;

    /** The usual static types of RFC 3551 table 4. */
    private static final Map<Integer, String> STATIC_TYPES =
            Map.of(0, "pcmu", 4, "g723", 8, "pcma", 9, "g722", COMFORT_NOISE, "comfort-noise", 18, "g729");

    private record Arrival(CapturedRtp packet, int lost) {}

    private final InspectionContext context;
    private final FrameOrigin place;
    private final int type;
    private final List<Arrival> sample = new ArrayList<>();
    private final PayloadSearch payloads = new PayloadSearch();
    private final NbPcmSearch pcm = new NbPcmSearch();
    private final FramePackets frames;
    private @Nullable OctetPackets octets;
    private boolean countsOctets;
    private boolean isTransparent28800;
    private long packets;
    private long events;

    PayloadTypeSearch(InspectionContext context, FrameOrigin place, int type) {
        this.context = context;
        this.place = place;
        this.type = type;
        frames = new FramePackets(context, place);
    }

    /** Takes the type's next packet, as a {@link ReorderBuffer.Receiver} does. */
    void add(CapturedRtp packet, int lost) {
        if (++packets > SAMPLE) {
            search(packet, lost);
            return;
        }
        sample.add(new Arrival(packet, lost));
        if (packets == SAMPLE) {
            searchSample();
        }
    }

    private void searchSample() {
        List<CapturedRtp> first = sample.stream().map(Arrival::packet).toList();
        countsOctets =
                2 * FlowProtocol.inStep(first, CapturedRtp::sequence, CapturedRtp::countsOctetsTo) >= first.size();
        // Iu UP's transparent mode has no header, so only its clock and its constant size tell it.
        if (2 * FlowProtocol.inStep(first, CapturedRtp::sequence, CapturedRtp::isSduBefore) >= first.size()) {
            payloads.tryTransparentMode();
            isTransparent28800 = first.get(0).length() == OCTETS_AT_28800;
        }
        sample.forEach(arrival -> search(arrival.packet(), arrival.lost()));
        sample.clear();
    }

    private void search(CapturedRtp packet, int lost) {
        if (type == COMFORT_NOISE || pcm.accept(packet.octets())) {
            return;
        }
        events += packet.mayBeTelephoneEvent() ? 1 : 0;
        if (!countsOctets) {
            frames.add(packet, lost);
        }
        if (frames.isRecognised()) {
            return;
        }
        payloads.accept(packet.octets());
        if (countsOctets || !(packet.mayBeTelephoneEvent() || FramePatterns.frame(packet.octets()) != null)) {
            if (octets == null) {
                octets = new OctetPackets(context, place, packet, countsOctets);
            }
            octets.add(packet, lost);
        }
    }

    long packets() {
        return packets;
    }

    /** Adds what the packets held, and returns the kind of stream that they make. */
    RtpFlow.Kind finish(Findings findings) {
        if (!sample.isEmpty()) {
            searchSample();
        }
        if (2 * pcm.packets() > packets) {
            findings.formats.add(pcm.describe(type, packets - pcm.packets()));
            return RtpFlow.Kind.RTP;
        } else if (pcm.packets() > 0) {
            findings.formats.add(pcm.describe(type, 0));
        }
        if (frames.finish(findings)) {
            return RtpFlow.Kind.TRAU_RTP;
        } else if (octets != null && octets.finish(findings)) {
            return RtpFlow.Kind.CLEARMODE;
        }
        if (!payloads.finish(type, findings)) {
            String other = isTransparent28800 ? "iu-transparent-28800" : STATIC_TYPES.get(type);
            String encoding = 2 * events > packets ? "telephone-event" : other;
            findings.formats.add(Summary.Format.named(type, packets, encoding));
        }
        return RtpFlow.Kind.RTP;
    }
}
