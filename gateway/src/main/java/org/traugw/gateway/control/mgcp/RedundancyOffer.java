package org.traugw.gateway.control.mgcp;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.Redundancy;

/** Redundancy for data in SDP (RFC 2198 clause 5) and in the {@code L:} line. */
final class RedundancyOffer {
    private static final String RTPMAP = "red/8000/1";

    private RedundancyOffer() {}

    /** Returns the redundancy that a list prefers to one of its offers, which is of data. */
    static Optional<Redundancy> of(Offer data, List<Offer> offers) {
        return offers.subList(0, offers.indexOf(data)).stream()
                .filter(offer -> offer.names(RTPMAP) && !offer.clashesWithRtcp())
                .flatMap(red -> levels(red, data)
                        .map(level -> new Redundancy(
                                Math.min(level, Redundancy.MAX_LEVEL),
                                Objects.requireNonNullElse(red.payloadType(), PayloadTypes.REDUNDANT_DATA))))
                .findFirst();
    }

    /** The format parameter names each block: in SDP by its payload type. An {@code L:} line has names, and may leave it out. */
    private static Stream<Integer> levels(Offer red, Offer data) {
        String block = Objects.toString(data.payloadType(), "clearmode");
        List<List<String>> lists = red.parameters().keySet().stream()
                .map(parameter -> List.of(parameter.split("/", -1)))
                .filter(blocks -> blocks.stream().allMatch(block::equals))
                .toList();
        return lists.isEmpty() && red.payloadType() == null
                ? Stream.of(Redundancy.MIN_LEVEL)
                : lists.stream().map(List::size).filter(level -> level >= Redundancy.MIN_LEVEL);
    }

    /** Returns the {@code a=} lines. */
    static List<String> attributes(Redundancy redundancy, int blockType) {
        String blocks = String.join("/", Collections.nCopies(redundancy.level(), Integer.toString(blockType)));
        return List.of(
                "a=rtpmap:" + redundancy.payloadType() + " " + RTPMAP,
                "a=fmtp:" + redundancy.payloadType() + " " + blocks);
    }
}
