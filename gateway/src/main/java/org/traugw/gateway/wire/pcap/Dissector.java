package org.traugw.gateway.wire.pcap;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the link, IP and UDP headers off packets, and counts those that hide a datagram from it. */
final class Dissector {
    private static final int BSD_LOOPBACK = 0;
    private static final int ETHERNET = 1;
    private static final int RAW = 101;
    private static final int OPENBSD_LOOPBACK = 108;
    private static final int LINUX_SLL = 113;
    private static final int RAW_IPV4 = 228;
    private static final int RAW_IPV6 = 229;
    private static final int LINUX_SLL2 = 276;

    private static final int NOT_IP = -1;
    private static final int UDP = 17;
    private static final int FRAGMENT = 44;

    private long truncated;
    private long fragments;
    private long foreign;
    private int foreignLinkType;

    /** Returns null for a packet that is not a whole UDP datagram. */
    @Nullable
    Datagram dissect(int linkType, long micros, ByteBuffer packet) throws IOException {
        try {
            int at = findIp(linkType, packet);
            if (at == NOT_IP) {
                return null;
            }
            ByteBuffer ip = packet.slice(at, packet.limit() - at);
            return switch ((ip.get(0) >> 4) & 15) {
                case 4 -> ipv4(micros, ip);
                case 6 -> ipv6(micros, ip);
                default -> null;
            };
        } catch (IndexOutOfBoundsException e) {
            // The buffer checks every length that the headers claim.
            truncated++;
            return null;
        }
    }

    private int findIp(int linkType, ByteBuffer packet) {
        return switch (linkType) {
            case ETHERNET -> afterTags(packet, 12, 14);
            case LINUX_SLL -> afterTags(packet, 14, 16);
            case LINUX_SLL2 -> afterTags(packet, 0, 20);
            // The address family's number and byte order differ between systems; the IP version tells as much.
            case BSD_LOOPBACK, OPENBSD_LOOPBACK -> 4;
            case RAW, RAW_IPV4, RAW_IPV6 -> 0;
            default -> {
                foreign++;
                foreignLinkType = linkType;
                yield NOT_IP;
            }
        };
    }

    private static int afterTags(ByteBuffer packet, int typeAt, int headerLength) {
        int type = packet.getChar(typeAt);
        int at = headerLength;
        for (; type == 0x8100 || type == 0x88a8 || type == 0x9100; at += 4) {
            type = packet.getChar(at + 2);
        }
        return type == 0x0800 || type == 0x86dd ? at : NOT_IP;
    }

    private @Nullable Datagram ipv4(long micros, ByteBuffer ip) throws IOException {
        if (ip.get(9) != UDP) {
            return null;
        }
        if ((ip.getChar(6) & 0x3fff) != 0) {
            fragments++;
            return null;
        }
        return udp(micros, ip, 4 * (ip.get(0) & 15), 12, 4);
    }

    private @Nullable Datagram ipv6(long micros, ByteBuffer ip) throws IOException {
        int next = ip.get(6);
        int at = 40;
        // Hop-by-hop options, routing and destination options (RFC 8200 clause 4).
        while (next == 0 || next == 43 || next == 60) {
            next = ip.get(at);
            at += 8 + 8 * (ip.get(at + 1) & 0xff);
        }
        if (next == FRAGMENT && ip.get(at) == UDP) {
            fragments++;
        }
        return next == UDP ? udp(micros, ip, at, 8, 16) : null;
    }

    private static Datagram udp(long micros, ByteBuffer ip, int at, int sourceAt, int addressLength)
            throws IOException {
        byte[] source = new byte[addressLength];
        byte[] target = new byte[addressLength];
        ip.get(sourceAt, source).get(sourceAt + addressLength, target);
        ByteBuffer payload = ip.slice(at + 8, ip.getChar(at + 4) - 8);
        return new Datagram(
                micros,
                new InetSocketAddress(InetAddress.getByAddress(source), ip.getChar(at)),
                new InetSocketAddress(InetAddress.getByAddress(target), ip.getChar(at + 2)),
                // A copy, so that whoever keeps the datagram does not keep a whole record.
                ByteBuffer.allocate(payload.limit()).put(payload).array());
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (foreign > 0) {
            warnings.add("packets left out because link type " + foreignLinkType + " is not supported: " + foreign);
        }
        if (truncated > 0) {
            warnings.add("packets left out because they are shorter than their headers say: " + truncated
                    + "; capture whole packets (tcpdump -s 0)");
        }
        if (fragments > 0) {
            warnings.add("IP fragments left out: " + fragments);
        }
        return warnings;
    }
}
