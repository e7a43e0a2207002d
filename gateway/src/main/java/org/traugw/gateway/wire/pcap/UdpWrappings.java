package org.traugw.gateway.wire.pcap;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.pcap.Content.Layer;
import org.traugw.gateway.wire.pcap.Content.Unread;

/**
 * Tells whether a UDP datagram wraps another packet. The port is never enough, since a call's RTP may be given any of
 * these. VXLAN and TZSP are often moved to other ports, and are found there by the IP packet inside.
 */
final class UdpWrappings {
    private static final int L2TP = 1701;
    private static final int GTP_U = 2152;
    private static final int IPSEC = 4500;
    private static final int GRE = 4754;
    private static final int VXLAN = 4789;
    private static final int GENEVE = 6081;
    private static final int MPLS = 6635;
    private static final int LINUX_VXLAN = 8472;
    private static final int TZSP = 37008;

    /** The shortest that has room for a wrapping and a packet. */
    private static final int MIN_LENGTH = 24;

    private static final int MAX_ASSOCIATIONS = 1024;

    /** The latest sequence number of each ESP security association. */
    private final Map<Integer, Integer> associations = new HashMap<>();

    /** Returns what the datagram wraps, or null if it is an ordinary one. */
    @Nullable
    Content recognise(int sourcePort, int port, ByteBuffer payload) {
        if (payload.limit() < MIN_LENGTH) {
            return null;
        }
        int word = payload.getInt(0);
        // The top bit marks a group policy, which takes the rest of the word.
        if ((word == 0x0800_0000 || word >>> 24 == 0x88) && payload.get(7) == 0) {
            return ifSound(Header.VXLAN, payload, word > 0 && (port == VXLAN || port == LINUX_VXLAN));
        }
        // Version 1, and a packet that was received or is to be sent.
        if (word >>> 16 == 0x0100 || word >>> 16 == 0x0101) {
            return ifSound(Header.TZSP, payload, port == TZSP && payload.get(2) == 0);
        }
        Content content = switch (port) {
            case GRE -> ifSound(Header.GRE, payload, false);
            case MPLS -> ifSound(Header.MPLS, payload, false);
            case GENEVE -> ifSound(Header.GENEVE, payload, false);
            default -> null;
        };
        return content != null ? content : unread(sourcePort, port, payload);
    }

    /** Returns a layer if it leads to a sound IP packet, or if there is {@code proof} enough without one. */
    private static @Nullable Content ifSound(Header header, ByteBuffer payload, boolean proof) {
        Layer layer = header.at(payload, 0);
        return proof || leadsToIp(layer) ? layer : null;
    }

    private static boolean leadsToIp(Layer outermost) {
        Content content = outermost;
        try {
            for (int depth = 0; depth < Dissector.MAX_HEADERS && content instanceof Layer layer; depth++) {
                if (layer.header() == Header.IP) {
                    return IpPacket.fills(layer.data());
                }
                content = Wrappings.open(layer);
            }
            return false;
        } catch (IndexOutOfBoundsException e) {
            return false;
        }
    }

    /** Names the wrappings that are not read. Their replies come from the registered port. */
    private @Nullable Content unread(int sourcePort, int port, ByteBuffer payload) {
        int word = payload.getInt(0);
        if (word == 0x0400_0000 && payload.limit() % 16 == 0) {
            return Unread.opaque("WireGuard");
        } else if (port == GTP_U && (word & 0xf0ff_0000) == 0x30ff_0000) {
            return Unread.opaque("GTP-U");
        } else if ((port == L2TP || sourcePort == L2TP) && (word & 0xb5fe_0000) == 0x0002_0000) {
            return Unread.opaque("L2TP");
        } else if ((port == IPSEC || sourcePort == IPSEC) && isEsp(word, payload.getInt(4))) {
            return Unread.opaque("IPsec ESP");
        }
        return null;
    }

    /**
     * ESP has no constant bits, so it shows only from its second packet on: the first word stays, and the second counts
     * (RFC 3948 2.1). The first word of every stream that is looked for holds a sequence number.
     */
    private boolean isEsp(int spi, int sequence) {
        if (associations.size() == MAX_ASSOCIATIONS) {
            associations.clear();
        }
        Integer previous = associations.put(spi, sequence);
        return spi != 0 && previous != null && sequence != previous && Math.abs((long) sequence - previous) < 64;
    }
}
