package org.traugw.gateway.wire.pcap;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.pcap.Content.Layer;
import org.traugw.gateway.wire.pcap.Content.Unread;

/** Takes the headers off packets, one after another, down to the innermost UDP datagram. */
final class Dissector {
    /** Mirroring a backhaul from afar takes about a dozen. */
    static final int MAX_HEADERS = 32;

    private static final int UDP_HEADER = 8;

    private final Reassembly reassembly = new Reassembly();
    private final UdpWrappings udpWrappings = new UdpWrappings();
    private final SkippedPackets skipped = new SkippedPackets(reassembly::unused);
    private final Map<String, Long> unwrapped = new LinkedHashMap<>();

    /** The wrappings of the packet in hand, the outermost first. */
    private final Set<String> wrappings = new LinkedHashSet<>();

    /** Returns null for a packet that neither holds nor completes a UDP datagram. */
    @Nullable
    Datagram dissect(int linkType, long micros, ByteBuffer packet) throws IOException {
        wrappings.clear();
        try {
            return descend(ProtocolNumbers.linkType(linkType, packet), micros);
        } catch (IndexOutOfBoundsException e) {
            // The buffer checks every length that the headers claim.
            skipped.add(Unread.TRUNCATED, wrappings);
            return null;
        }
    }

    private @Nullable Datagram descend(Content outermost, long micros) throws IOException {
        Content content = outermost;
        for (int depth = 0; depth < MAX_HEADERS && content instanceof Layer layer; depth++) {
            if (layer.header() != Header.IP) {
                if (layer.header().wrapping != null) {
                    wrappings.add(layer.header().wrapping);
                }
                content = Wrappings.open(layer);
                continue;
            }
            IpPacket ip = whole(layer.data(), micros);
            if (ip == null) {
                return null;
            } else if (ip.protocol() != IpPacket.UDP) {
                content = ProtocolNumbers.ipProtocol(ip.protocol(), ip.payload());
                continue;
            }
            ByteBuffer udp = ip.payload();
            ByteBuffer payload = udp.slice(UDP_HEADER, udp.getChar(4) - UDP_HEADER);
            Content wrapped = udpWrappings.recognise(udp.getChar(0), udp.getChar(2), payload);
            if (wrapped == null) {
                return datagram(micros, ip, payload);
            }
            content = wrapped;
        }
        skipped.add(content instanceof Unread unread ? unread : Unread.opaque("nesting this deep"), wrappings);
        return null;
    }

    /** Returns the packet, or the one that it completes. Otherwise it is held or counted, and null is returned. */
    private @Nullable IpPacket whole(ByteBuffer data, long micros) throws IOException {
        IpPacket ip = IpPacket.parse(data);
        if (ip == null) {
            skipped.add(Unread.MALFORMED, wrappings);
            return null;
        }
        IpPacket.Fragment fragment = ip.fragment();
        if (fragment == null) {
            return ip;
        }
        if (ip.protocol() != IpPacket.UDP
                && !ip.hasExtension()
                && ProtocolNumbers.ipProtocol(ip.protocol(), ip.payload()) instanceof Unread unread) {
            skipped.add(unread, wrappings);
            return null;
        }
        if (fragment.truncated()) {
            skipped.add(Unread.TRUNCATED, wrappings);
            return null;
        }
        wrappings.add("IP fragments");
        return reassembly.add(ip, fragment, micros);
    }

    private Datagram datagram(long micros, IpPacket ip, ByteBuffer payload) {
        wrappings.forEach(wrapping -> unwrapped.merge(wrapping, 1L, Long::sum));
        return new Datagram(
                micros,
                new InetSocketAddress(ip.source(), ip.payload().getChar(0)),
                new InetSocketAddress(ip.target(), ip.payload().getChar(2)),
                // A copy, so that whoever keeps the datagram does not keep a whole record.
                ByteBuffer.allocate(payload.limit()).put(payload).array());
    }

    Map<String, Long> unwrapped() {
        return Collections.unmodifiableMap(unwrapped);
    }

    SkippedPackets skipped() {
        return skipped;
    }
}
