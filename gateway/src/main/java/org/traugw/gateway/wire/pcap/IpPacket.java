package org.traugw.gateway.wire.pcap;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An IPv4 or IPv6 packet (RFC 791, RFC 8200).
 *
 * @param payload as much of it as was captured
 * @param fragment null if the packet is whole
 */
record IpPacket(
        InetAddress source,
        InetAddress target,
        int protocol,
        ByteBuffer payload,
        @Nullable Fragment fragment) {
    static final int UDP = 17;

    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;

    private static final int HOP_BY_HOP = 0;
    private static final int ROUTING = 43;
    private static final int FRAGMENT = 44;
    private static final int AUTHENTICATION = 51;
    private static final int DESTINATION_OPTIONS = 60;

    /** Ethernet's padding and its frame check sequence may follow a packet. */
    private static final int MAX_TRAILER = 46;

    /**
     * Where a fragment belongs.
     *
     * @param truncated whether the capture lacks its end
     */
    record Fragment(int id, int offset, boolean last, boolean truncated) {}

    /**
     * Returns null for a header that cannot be IP's.
     *
     * @throws IndexOutOfBoundsException if the header is cut short
     */
    static @Nullable IpPacket parse(ByteBuffer data) throws UnknownHostException {
        return switch ((data.get(0) >> 4) & 15) {
            case 4 -> ipv4(data);
            case 6 -> ipv6(data);
            default -> null;
        };
    }

    /** Tells whether the octets are one IP packet, by its version and its length. */
    static boolean fills(ByteBuffer data) {
        if (data.limit() < IPV4_HEADER) {
            return false;
        }
        int first = data.get(0) & 0xff;
        int length =
                first >= 0x45 && first <= 0x4f ? data.getChar(2) : first >> 4 == 6 ? IPV6_HEADER + data.getChar(4) : 0;
        return length >= IPV4_HEADER && length <= data.limit() && data.limit() - length <= MAX_TRAILER;
    }

    private static @Nullable IpPacket ipv4(ByteBuffer data) throws UnknownHostException {
        int header = 4 * (data.get(0) & 15);
        // A packet that the network card has yet to segment may have no length.
        int length = data.getChar(2) == 0 ? data.limit() : data.getChar(2);
        if (header < IPV4_HEADER || length < header) {
            return null;
        }
        int place = data.getChar(6) & 0x3fff;
        Fragment fragment = place == 0
                ? null
                : new Fragment(data.getChar(4), 8 * (place & 0x1fff), place < 0x2000, length > data.limit());
        return new IpPacket(
                        address(data, 12, 4),
                        address(data, 16, 4),
                        data.get(9) & 0xff,
                        cut(data, header, length),
                        fragment)
                .withoutExtensions();
    }

    private static IpPacket ipv6(ByteBuffer data) throws UnknownHostException {
        int length = data.getChar(4) == 0 ? data.limit() : IPV6_HEADER + data.getChar(4);
        IpPacket packet = new IpPacket(
                        address(data, 8, 16),
                        address(data, 24, 16),
                        data.get(6) & 0xff,
                        cut(data, IPV6_HEADER, length),
                        null)
                .withoutExtensions();
        if (packet.protocol != FRAGMENT) {
            return packet;
        }
        ByteBuffer rest = packet.payload;
        Fragment fragment =
                new Fragment(rest.getInt(4), rest.getChar(2) & ~7, (rest.get(3) & 1) == 0, length > data.limit());
        return new IpPacket(packet.source, packet.target, rest.get(0) & 0xff, cut(rest, 8, rest.limit()), fragment);
    }

    /** Returns the whole packet of which this is a fragment. */
    IpPacket reassembled(ByteBuffer whole) {
        return new IpPacket(source, target, protocol, whole, null).withoutExtensions();
    }

    /** Tells whether the payload starts with an extension header, and so does not show its protocol yet. */
    boolean hasExtension() {
        return isExtension(protocol);
    }

    private static boolean isExtension(int protocol) {
        return protocol == HOP_BY_HOP
                || protocol == ROUTING
                || protocol == AUTHENTICATION
                || protocol == DESTINATION_OPTIONS;
    }

    private IpPacket withoutExtensions() {
        int next = protocol;
        int at = 0;
        while (fragment == null && isExtension(next)) {
            // The authentication header alone counts its length in words of four octets (RFC 4302 2.2).
            int length = 8 + (next == AUTHENTICATION ? 4 : 8) * (payload.get(at + 1) & 0xff);
            next = payload.get(at) & 0xff;
            at += length;
        }
        return at == 0 ? this : new IpPacket(source, target, next, cut(payload, at, payload.limit()), null);
    }

    private static ByteBuffer cut(ByteBuffer data, int from, int to) {
        return data.slice(from, Math.min(to, data.limit()) - from);
    }

    private static InetAddress address(ByteBuffer data, int at, int length) throws UnknownHostException {
        byte[] address = new byte[length];
        data.get(at, address);
        return InetAddress.getByAddress(address);
    }
}
