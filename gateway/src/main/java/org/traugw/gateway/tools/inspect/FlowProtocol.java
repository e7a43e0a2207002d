package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.pcap.Datagram;

/** What a UDP flow has been recognised as. */
interface FlowProtocol {
    /** RFC 3550 A.1's MAX_DROPOUT. */
    int MAX_DROPOUT = 3000;

    /** Takes the flow's next datagram, and returns false if it is not of this protocol. */
    boolean accept(Datagram datagram);

    /** Adds what the flow held, and returns its kind. */
    String finish(Findings findings);

    /** Returns the protocol that a flow's datagrams show, or null. */
    static @Nullable FlowProtocol recognise(List<Datagram> sample, InspectionContext context, FrameOrigin place) {
        if (OctoiFlow.recognises(sample)) {
            return new OctoiFlow(context, place);
        }
        if (CesopsnFlow.recognises(sample)) {
            return new CesopsnFlow(context, place);
        }
        List<CapturedRtp> packets = parse(sample, CapturedRtp::parse);
        if (!mostlyInStep(sample.size(), packets, CapturedRtp::isFollowedBy)) {
            return null;
        }
        return new RtpFlow(context, place, packets);
    }

    static <T> List<T> parse(List<Datagram> sample, Function<Datagram, @Nullable T> parser) {
        List<T> packets = new ArrayList<>();
        for (Datagram datagram : sample) {
            T packet = parser.apply(datagram);
            if (packet != null) {
                packets.add(packet);
            }
        }
        return packets;
    }

    /** Tells whether at least half of {@code total} datagrams are packets that have a successor, in whatever order. */
    static <T> boolean mostlyInStep(int total, List<T> packets, BiPredicate<T, T> followedBy) {
        long inStep = packets.stream()
                .filter(packet -> packets.stream().anyMatch(other -> followedBy.test(packet, other)))
                .count();
        return inStep > 0 && 2 * inStep >= total;
    }

    /** Tells whether a sequence number is the next after another, or nearly. */
    static boolean isSoonAfter(int later, int earlier) {
        int step = (char) (later - earlier);
        return step >= 1 && step <= 4;
    }
}
