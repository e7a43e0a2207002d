package org.traugw.gateway.tools.inspect;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.CallCapture;
import org.traugw.gateway.wire.pcap.Datagram;

/** What a UDP flow has been recognised as. */
interface FlowProtocol {
    /** RFC 3550 A.1's MAX_DROPOUT. */
    int MAX_DROPOUT = 3000;

    /** Takes the flow's next datagram, and returns false if it is not of this protocol. */
    boolean accept(Datagram datagram);

    /** Adds what the flow held, and returns its kind; or null if it has turned out to be no stream. */
    @Nullable
    String finish(Findings findings);

    /** Returns the protocol that a flow's datagrams show, or null. Only a flow that is a stream asks for its place. */
    static @Nullable FlowProtocol recognise(
            List<Datagram> datagrams, InspectionContext context, Supplier<FrameOrigin> place) {
        // A mirror port may show each packet several times, and a copy is no evidence.
        Set<ByteBuffer> seen = new HashSet<>();
        List<Datagram> sample = datagrams.stream()
                .filter(datagram -> seen.add(ByteBuffer.wrap(datagram.payload())))
                .toList();
        if (OctoiFlow.recognises(sample)) {
            return new OctoiFlow(context, place.get());
        }
        if (PseudowireFlow.recognises(sample)) {
            return new PseudowireFlow(context, place);
        }
        Datagram first = sample.get(0);
        CapturedRtp packet = CapturedRtp.parse(first);
        if (packet == null || !RtpFlow.recognises(sample)) {
            return null;
        }
        return new RtpFlow(
                context,
                place.get().going(CallCapture.direction(first.from(), first.to(), packet.ssrc())),
                packet.ssrc());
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

    /** Counts the different numbers of the packets that have a successor, in whatever order. */
    static <T> long inStep(List<T> packets, ToIntFunction<T> number, BiPredicate<T, T> followedBy) {
        return packets.stream()
                .filter(packet -> packets.stream().anyMatch(other -> followedBy.test(packet, other)))
                .mapToInt(number)
                .distinct()
                .count();
    }

    /** Tells whether a sequence number is the next after another, or nearly. */
    static boolean isSoonAfter(int later, int earlier) {
        int step = (char) (later - earlier);
        return step >= 1 && step <= 4;
    }
}
