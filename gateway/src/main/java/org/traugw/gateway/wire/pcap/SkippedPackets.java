package org.traugw.gateway.wire.pcap;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.traugw.gateway.wire.pcap.Content.Unread;

/** Counts the packets that gave no UDP datagram, by what they held, and warns of those that may hide a tunnel. */
final class SkippedPackets {
    /** A damaged file shows any number of protocols. */
    private static final int MAX_KINDS = 24;

    private static final Unread FURTHER = Unread.opaque("further protocols");

    private final Map<Unread, Long> counts = new LinkedHashMap<>();
    private final LongSupplier loneFragments;

    SkippedPackets(LongSupplier loneFragments) {
        this.loneFragments = loneFragments;
    }

    /** Counts a packet. What may hide a tunnel is named with the innermost of its wrappings. */
    void add(Unread unread, Collection<String> wrappings) {
        Unread kind = unread;
        if (unread.opaque() && !hasOwnWarning(unread) && !wrappings.isEmpty()) {
            String wrapping = List.copyOf(wrappings).get(wrappings.size() - 1);
            kind = unread.name().contains(wrapping) ? unread : Unread.opaque(unread.name() + " in " + wrapping);
        }
        boolean hasRoom = counts.size() < MAX_KINDS || counts.containsKey(kind) || hasOwnWarning(kind);
        counts.merge(hasRoom ? kind : FURTHER, 1L, Long::sum);
    }

    private static boolean hasOwnWarning(Unread unread) {
        return unread.equals(Unread.TRUNCATED) || unread.equals(Unread.MALFORMED);
    }

    Map<String, Long> counts() {
        Map<String, Long> named = new LinkedHashMap<>();
        counts.forEach((kind, count) -> named.put(kind.name(), count));
        long fragments = loneFragments.getAsLong();
        if (fragments > 0) {
            named.put("lone IP fragments", fragments);
        }
        return named;
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        counts.forEach((kind, count) -> {
            if (kind.opaque()) {
                warnings.add(warning(kind, count));
            }
        });
        long fragments = loneFragments.getAsLong();
        if (fragments > 0) {
            warnings.add("IP fragments left out because the rest of their packets is missing: " + fragments
                    + "; a capture filter on ports keeps only the first fragment");
        }
        return warnings;
    }

    private static String warning(Unread kind, long count) {
        if (kind.equals(Unread.TRUNCATED)) {
            return "packets left out because they are shorter than their headers say: " + count
                    + "; capture whole packets (tcpdump -s 0)";
        } else if (kind.equals(Unread.MALFORMED)) {
            return "packets left out because their IP header is malformed: " + count;
        } else if (kind.equals(FURTHER)) {
            return "packets left out because further protocols are not supported: " + count;
        }
        return "packets left out because " + kind.name() + " is not supported: " + count;
    }
}
