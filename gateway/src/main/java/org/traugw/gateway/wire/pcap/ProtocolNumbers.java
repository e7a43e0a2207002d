package org.traugw.gateway.wire.pcap;

import static org.traugw.gateway.wire.pcap.Content.Unread.opaque;
import static org.traugw.gateway.wire.pcap.Content.Unread.unrelated;

import java.nio.ByteBuffer;

/** The numbers by which a header says what follows it, at an offset in its data. An unknown number may hide anything. */
final class ProtocolNumbers {
    /** A smaller EtherType is the length of an IEEE 802.3 frame. */
    private static final int FIRST_ETHER_TYPE = 0x0600;

    private ProtocolNumbers() {}

    /** As tcpdump.org numbers them. */
    static Content linkType(int type, ByteBuffer data) {
        return switch (type) {
            case 0, 108 -> Header.LOOPBACK.at(data, 0);
            case 1 -> Header.ETHERNET.at(data, 0);
            case 9, 50 -> Header.PPP.at(data, 0);
            case 51 -> Header.PPPOE.at(data, 0);
            // Some systems write their own number for raw IP.
            case 12, 14, 101, 228, 229 -> Header.IP.at(data, 0);
            case 104 -> Header.CISCO_HDLC.at(data, 0);
            case 113 -> Header.LINUX_COOKED.at(data, 0);
            case 219 -> Header.MPLS.at(data, 0);
            case 276 -> Header.LINUX_COOKED_2.at(data, 0);
            default -> opaque("link type " + type);
        };
    }

    static Content etherType(int type, ByteBuffer data, int at) {
        return switch (type) {
            case 0x0800, 0x86dd -> Header.IP.at(data, at);
            case 0x8100, 0x88a8, 0x9100 -> Header.VLAN.at(data, at);
            case 0x8847, 0x8848 -> Header.MPLS.at(data, at);
            case 0x8864 -> Header.PPPOE.at(data, at);
            case 0x6558 -> Header.ETHERNET.at(data, at);
            case 0x880b -> Header.PPP.at(data, at);
            case 0x88be -> Header.ERSPAN_2.at(data, at);
            case 0x22eb -> Header.ERSPAN_3.at(data, at);
            case 0x0806, 0x8035 -> unrelated("ARP");
            case 0x8808, 0x8809, 0x8902, 0x9000 -> unrelated("Ethernet control");
            case 0x8863 -> unrelated("PPPoE discovery");
            case 0x888e -> unrelated("EAPOL");
            case 0x88cc -> unrelated("LLDP");
            case 0x88f7 -> unrelated("PTP");
            case 0x88d8 -> opaque("MEF 8");
            case 0x88e5 -> opaque("MACsec");
            case 0x88e7 -> opaque("IEEE 802.1ah");
            default -> type < FIRST_ETHER_TYPE ? unrelated("LLC") : opaque("EtherType " + hex(type));
        };
    }

    /** RFC 1661 clause 2 gives the numbers from 0x8000 on to control protocols. */
    static Content pppProtocol(int protocol, ByteBuffer data, int at) {
        return switch (protocol) {
            case 0x0021, 0x0057 -> Header.IP.at(data, at);
            case 0x0281, 0x0283 -> Header.MPLS.at(data, at);
            case 0x003d -> opaque("multilink PPP");
            default -> protocol >= 0x8000 ? unrelated("PPP control") : opaque("PPP protocol " + hex(protocol));
        };
    }

    /** For any protocol but UDP. */
    static Content ipProtocol(int protocol, ByteBuffer data) {
        return switch (protocol) {
            case 4, 41 -> Header.IP_IN_IP.at(data, 0);
            case 47 -> Header.GRE.at(data, 0);
            case 137 -> Header.MPLS.at(data, 0);
            case 1, 58 -> unrelated("ICMP");
            case 2 -> unrelated("IGMP");
            case 6 -> unrelated("TCP");
            case 89 -> unrelated("OSPF");
            case 103 -> unrelated("PIM");
            case 112 -> unrelated("VRRP");
            case 132 -> unrelated("SCTP");
            case 50 -> opaque("IPsec ESP");

            case 115 -> opaque("L2TP");
            default -> opaque("IP protocol " + protocol);
        };
    }

    private static String hex(int number) {
        return "0x" + Integer.toHexString(0x1_0000 | number).substring(1);
    }
}
