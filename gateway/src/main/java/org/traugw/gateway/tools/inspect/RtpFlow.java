package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.traugw.gateway.wire.pcap.Datagram;

/**
 * The RTP of one source (SSRC). Loss and timing belong to the source (RFC 3550 6.4.1), and content to each of its payload
 * types.
 */
final class RtpFlow implements FlowProtocol {
    /** The packets of any further types count only towards loss and timing. */
    private static final int MAX_TYPES = 8;

    /** Where a source's payload types differ, it is named after the last of these that it has. */
    enum Kind {
        RTP("rtp"),
        CLEARMODE("clearmode"),
        TRAU_RTP("trau-rtp");

        private final String label;

        Kind(String label) {
            this.label = label;
        }
    }

    private final InspectionContext context;
    private final FrameOrigin place;
    private final int ssrc;
    private final ReorderBuffer<CapturedRtp> reordering = new ReorderBuffer<>(MAX_DROPOUT, this::receive);
    private final RedundantPackets redundancy = new RedundantPackets(this::search);
    private final RtpTiming timing = new RtpTiming();
    private final Set<Integer> payloadTypes = new LinkedHashSet<>();
    private final Map<Integer, PayloadTypeSearch> searches = new LinkedHashMap<>();

    /** The types that have had a packet since the numbering last started anew. */
    private final Set<Integer> running = new LinkedHashSet<>();

    RtpFlow(InspectionContext context, FrameOrigin place, int ssrc) {
        this.context = context;
        this.place = place;
        this.ssrc = ssrc;
    }

    /** Tells whether datagrams, all of one SSRC if they are RTP, are numbered as RTP is. */
    static boolean recognises(List<Datagram> sample) {
        List<CapturedRtp> packets = FlowProtocol.parse(sample, CapturedRtp::parse);
        long inStep = FlowProtocol.inStep(packets, CapturedRtp::sequence, CapturedRtp::isFollowedBy);
        // One step could be chance, as between the flags of two DNS answers, unless the timestamp steps too.
        boolean enough =
                inStep > 1 || FlowProtocol.inStep(packets, CapturedRtp::sequence, CapturedRtp::isJustBefore) > 0;
        return enough && 2 * inStep >= sample.size();
    }

    @Override
    public boolean accept(Datagram datagram) {
        CapturedRtp packet = CapturedRtp.parse(datagram);
        if (packet == null) {
            return false;
        }
        timing.add(packet);
        reordering.add(packet, packet.sequence(), 1);
        return true;
    }

    private void receive(CapturedRtp packet, int lost) {
        payloadTypes.add(packet.payloadType());
        redundancy.add(packet, lost);
    }

    private void search(CapturedRtp packet, int lost) {
        context.passOn(place, packet);
        int type = packet.payloadType();
        if (lost == ReorderBuffer.NEW_START) {
            running.clear();
        }
        if (searches.size() == MAX_TYPES && !searches.containsKey(type)) {
            context.warn("stream " + place.stream() + ": only the first " + MAX_TYPES + " payload types are read");
            return;
        }
        searches.computeIfAbsent(type, key -> new PayloadTypeSearch(context, place, key))
                .add(packet, running.add(type) ? ReorderBuffer.NEW_START : lost);
    }

    @Override
    public String finish(Findings findings) {
        reordering.finish(findings, "lost");
        redundancy.finish(findings);
        findings.transport.put("payload_types", List.copyOf(payloadTypes));
        findings.transport.put("ssrc", String.format("0x%08x", ssrc));
        timing.finish(findings);
        Kind kind = Kind.RTP;
        for (Map.Entry<Integer, PayloadTypeSearch> search : searches.entrySet()) {
            Kind found = search.getValue().finish(findings);
            if (found != Kind.RTP) {
                findings.formats.add(
                        Summary.Format.named(search.getKey(), search.getValue().packets(), found.label));
            }
            kind = found.compareTo(kind) > 0 ? found : kind;
        }
        if (kind == Kind.RTP) {
            sumUp(findings.formats, findings.transport);
        }
        return kind.label;
    }

    /** Describes the stream by its commonest codec, with the counts of all. */
    private static void sumUp(List<Summary.Format> formats, Map<String, Object> transport) {
        List<Summary.Format> ranked = new ArrayList<>(formats);
        ranked.sort(
                Comparator.comparing((Summary.Format format) -> format.counts().isEmpty())
                        .thenComparingLong(format -> -format.packets()));
        ranked.stream().findFirst().ifPresent(commonest -> transport.putAll(commonest.names()));
        Map<String, Long> counts = new LinkedHashMap<>();
        ranked.forEach(format -> format.counts().forEach((key, count) -> counts.merge(key, count, Long::sum)));
        transport.putAll(counts);
    }
}
