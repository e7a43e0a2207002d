package org.traugw.gateway.wire.pcap;

import static org.traugw.gateway.wire.pcap.ProtocolNumbers.etherType;

import java.nio.ByteBuffer;
import org.traugw.gateway.wire.pcap.Content.Layer;
import org.traugw.gateway.wire.pcap.Content.Unread;

/** Takes off the headers that stand before an IP packet: those of links, of backhaul and of mirror ports. */
final class Wrappings {
    private static final int ETHERNET_HEADER = 14;
    private static final int CONTROL_WORD = 4;

    private static final int GRE_CHECKSUM = 0x8000;
    private static final int GRE_ROUTING = 0x4000;
    private static final int GRE_KEY = 0x2000;
    private static final int GRE_SEQUENCE = 0x1000;
    private static final int GRE_ACKNOWLEDGMENT = 0x0080;
    private static final int GRE_ERSPAN = 0x88be;

    private static final int TZSP_PADDING = 0;
    private static final int TZSP_END = 1;

    private Wrappings() {}

    /**
     * Returns what follows a layer's header. An IP packet is returned as it is.
     *
     * @throws IndexOutOfBoundsException if the header is cut short
     */
    static Content open(Layer layer) {
        ByteBuffer data = layer.data();
        return switch (layer.header()) {
            case ETHERNET -> etherType(data.getChar(12), data, ETHERNET_HEADER);
            case VLAN, CISCO_HDLC -> etherType(data.getChar(2), data, 4);
            case LINUX_COOKED -> etherType(data.getChar(14), data, 16);
            case LINUX_COOKED_2 -> etherType(data.getChar(0), data, 20);
            // The address family's number and byte order differ between systems; the IP version tells as much.
            case LOOPBACK -> Header.IP.at(data, 4);
            case IP, IP_IN_IP -> Header.IP.at(data, 0);
            case PPPOE -> Header.PPP.at(data, 6);
            case PPP -> ppp(data);
            case MPLS -> mpls(data);
            case GRE -> gre(data);
            case ERSPAN_1 -> Header.ETHERNET.at(data, 0);
            case ERSPAN_2, VXLAN -> Header.ETHERNET.at(data, 8);
            case ERSPAN_3 -> erspan3(data);
            case GENEVE -> etherType(data.getChar(2), data, 8 + 4 * (data.get(0) & 0x3f));
            case TZSP -> tzsp(data);
        };
    }

    /** The address and control octets may be left out, and so may the protocol's first (RFC 1661 6.5, 6.6). */
    private static Content ppp(ByteBuffer data) {
        int at = data.getChar(0) == 0xff03 ? 2 : 0;
        return (data.get(at) & 1) == 1
                ? ProtocolNumbers.pppProtocol(data.get(at) & 0xff, data, at + 1)
                : ProtocolNumbers.pppProtocol(data.getChar(at), data, at + 2);
    }

    /**
     * No label says what the stack carries (RFC 3032 2.2). It may be IP, or Ethernet with or without a control word
     * (RFC 4448), whose addresses may start as IP or a control word does. So each reading has to fit.
     */
    private static Content mpls(ByteBuffer data) {
        int at = 4;
        while ((data.get(at - 2) & 1) == 0) {
            at += 4;
        }
        Layer ip = Header.IP.at(data, at);
        int firstNibble = (data.get(at) >> 4) & 15;
        if (IpPacket.fills(ip.data())) {
            return ip;
        } else if (firstNibble == 0 && isEthernet(data, at + CONTROL_WORD)) {
            return Header.ETHERNET.at(data, at + CONTROL_WORD);
        } else if (isEthernet(data, at)) {
            return Header.ETHERNET.at(data, at);
        }
        return switch (firstNibble) {
            case 4, 6 -> ip;
            // The associated channel of RFC 4385 clause 5.
            case 1 -> Unread.unrelated("MPLS OAM");
            default -> Unread.opaque("an MPLS pseudowire without IP");
        };
    }

    /** Goes by the EtherTypes that a link to a site carries. */
    private static boolean isEthernet(ByteBuffer data, int at) {
        if (data.limit() <= at + ETHERNET_HEADER) {
            return false;
        }
        int version = (data.get(at + ETHERNET_HEADER) >> 4) & 15;
        return switch (data.getChar(at + 12)) {
            case 0x0800 -> version == 4;
            case 0x86dd -> version == 6;
            case 0x0806, 0x8100, 0x88a8, 0x8847, 0x8864, 0x88d8 -> true;
            default -> false;
        };
    }

    /** RFC 2784, with the key and sequence number of RFC 2890 and the acknowledgment of RFC 2637. */
    private static Content gre(ByteBuffer data) {
        int flags = data.getChar(0);
        int type = data.getChar(2);
        int at = 4 + 4 * Integer.bitCount(flags & (GRE_CHECKSUM | GRE_KEY | GRE_SEQUENCE | GRE_ACKNOWLEDGMENT));
        if ((flags & GRE_ROUTING) != 0) {
            return Unread.opaque("GRE with routing");
        }
        // Type I has no header of its own, and differs from type II by having no sequence number.
        return type == GRE_ERSPAN && (flags & GRE_SEQUENCE) == 0
                ? Header.ERSPAN_1.at(data, at)
                : etherType(type, data, at);
    }

    /** The header ends with the frame's type, and a bit that tells of eight more octets from the platform. */
    private static Content erspan3(ByteBuffer data) {
        int last = data.getChar(10);
        int at = (last & 1) == 0 ? 12 : 20;
        int frameType = (last >> 10) & 31;
        return switch (frameType) {
            case 0 -> Header.ETHERNET.at(data, at);
            case 2 -> Header.IP.at(data, at);
            default -> Unread.opaque("ERSPAN frame type " + frameType);
        };
    }

    /** Version, type and encapsulation are followed by tags, each with a length unless it is padding or the end. */
    private static Content tzsp(ByteBuffer data) {
        int encapsulation = data.getChar(2);
        if (encapsulation != 1) {
            return Unread.opaque("TZSP encapsulation " + encapsulation);
        }
        int at = 4;
        while (data.get(at) != TZSP_END) {
            at += data.get(at) == TZSP_PADDING ? 1 : 2 + (data.get(at + 1) & 0xff);
        }
        return Header.ETHERNET.at(data, at + 1);
    }
}
