package org.traugw.gateway.tools.inspect;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/** Counts the UDP datagrams that belong to no stream: RTCP by that name, and the rest by the lower of their ports. */
final class OtherTraffic {
    private static final int MAX_NAMED = 8;
    private static final int RTCP = -1;

    private final Map<Integer, Long> byPort = new HashMap<>();

    void add(Datagram datagram) {
        if (RtpPacket.isRtcp(datagram.payload(), datagram.payload().length)) {
            byPort.merge(RTCP, 1L, Long::sum);
        } else {
            add(datagram.from(), datagram.to(), 1);
        }
    }

    void add(InetSocketAddress from, InetSocketAddress to, long packets) {
        byPort.merge(Math.min(from.getPort(), to.getPort()), packets, Long::sum);
    }

    /** Returns the commonest kinds, and then the rest as one. */
    Map<String, Long> counts() {
        Map<String, Long> counts = new LinkedHashMap<>();
        byPort.entrySet().stream()
                .sorted(Map.Entry.<Integer, Long>comparingByValue().reversed().thenComparing(Map.Entry::getKey))
                .forEachOrdered(entry -> {
                    String name = entry.getKey() == RTCP ? "RTCP" : "port " + entry.getKey();
                    counts.merge(counts.size() < MAX_NAMED ? name : "other ports", entry.getValue(), Long::sum);
                });
        return counts;
    }
}
