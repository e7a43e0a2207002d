package org.traugw.gateway.testing;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;

/** The ways in which a mirror port or a backhaul wraps an IP packet into an Ethernet frame. Packets are in hex. */
@SuppressWarnings("ImmutableEnumChecker") // the functions have no state
public enum Wrapped {
    MPLS("MPLS", ip -> ethernet("8847", "00064140" + ip)),
    MPLS_STACK("MPLS", ip -> ethernet("8100", "00078847" + "00064040" + "00065040" + "00066140" + ip)),
    MPLS_ETHERNET_WITH_CONTROL_WORD("MPLS", ip -> ethernet("8847", "00064140" + "00000007" + ethernet(ip))),
    /** Its address starts as a control word does. */
    MPLS_ETHERNET("MPLS", ip -> ethernet("8847", "00064140" + ethernet(ip))),
    /** Its address starts as IPv4 does. */
    MPLS_ETHERNET_LIKE_IP(
            "MPLS", ip -> ethernet("8847", "00064140" + "48" + ethernet(ip).substring(2))),
    MPLS_IN_IP("MPLS", ip -> ethernet(outer(137, "00064140" + ip))),
    MPLS_IN_UDP("MPLS", ip -> inUdp(6635, "00064140" + ip)),
    MPLS_IN_GRE("GRE MPLS", ip -> ethernet(outer(47, "00008847" + "00064140" + ip))),
    GRE("GRE", ip -> ethernet(outer(47, "0000" + type(ip) + ip))),
    GRE_WITH_ALL_FIELDS(
            "GRE", ip -> ethernet(outer(47, "b000" + type(ip) + "00000000" + "0000002a" + "00000001" + ip))),
    GRE_ETHERNET("GRE", ip -> ethernet(ipv6(47, "20006558" + "0000002a" + ethernet(ip)))),
    GRE_IN_UDP("GRE", ip -> inUdp(4754, "0000" + type(ip) + ip)),
    PPTP(
            "GRE",
            ip -> ethernet(
                    outer(47, "3081880b" + length(ip, 3) + "0001" + "00000001" + "00000001" + "ff03" + ppp(ip) + ip))),
    ERSPAN_1("GRE ERSPAN", ip -> ethernet(outer(47, "000088be" + ethernet(ip)))),
    ERSPAN_2("GRE ERSPAN", ip -> ethernet(outer(47, "100088be" + "00000001" + "1001000100000000" + ethernet(ip)))),
    ERSPAN_3("GRE ERSPAN", ip -> erspan3("0000", ethernet(ip))),
    ERSPAN_3_WITH_SUBHEADER("GRE ERSPAN", ip -> erspan3("0001", "0c00000000000000" + ethernet(ip))),
    VXLAN("VXLAN", ip -> inUdp(4789, "0800000000002a00" + ethernet(ip))),
    VXLAN_WITH_GROUP_POLICY("VXLAN", ip -> inUdp(4789, "8800000700002a00" + ethernet(ip))),
    VXLAN_ON_ANOTHER_PORT("VXLAN", ip -> inUdp(9999, "0800000000002a00" + ethernet(ip))),
    GENEVE("Geneve", ip -> inUdp(6081, "0200655800002a00" + "0108010100000000" + ethernet(ip))),
    TZSP("TZSP", ip -> inUdp(37008, "01000001" + "01" + ethernet(ip))),
    TZSP_WITH_TAGS_ON_ANOTHER_PORT("TZSP", ip -> inUdp(9998, "01000001" + "00" + "280400000101" + "01" + ethernet(ip))),
    PPPOE("PPPoE", ip -> ethernet("8100", "00078864" + "11000001" + length(ip, 2) + "00" + ppp(ip) + ip)),
    IP_IN_IP("IP in IP", ip -> ethernet(outer(type(ip).equals("0800") ? 4 : 41, ip))),
    AUTHENTICATED(
            "IP in IP",
            ip -> ethernet(outer(51, (type(ip).equals("0800") ? "04" : "29") + "040000" + "01".repeat(20) + ip))),
    MIRRORED_BACKHAUL("GRE ERSPAN MPLS", ip -> erspan3("0000", ethernet("8847", "00064140" + ip)));

    /** What the report calls its wrappings, the outermost first. */
    public final String names;

    private final UnaryOperator<String> wrapper;

    Wrapped(String names, UnaryOperator<String> wrapper) {
        this.names = names;
        this.wrapper = wrapper;
    }

    public String around(String ip) {
        return wrapper.apply(ip);
    }

    private static String type(String ip) {
        return ip.startsWith("4") ? "0800" : "86dd";
    }

    private static String ppp(String ip) {
        return ip.startsWith("4") ? "21" : "57";
    }

    private static String length(String payload, int more) {
        return "%04x".formatted(payload.length() / 2 + more);
    }

    private static String erspan3(String last, String rest) {
        return ethernet(outer(47, "100022eb" + "00000001" + "20010001" + "00000000" + "0000" + last + rest));
    }

    public static String ethernet(String ip) {
        return ethernet(type(ip), ip);
    }

    public static String ethernet(String type, String payload) {
        return "001122334455" + "001122334466" + type + payload;
    }

    /** Returns a frame with a datagram between the two ends of a wrapping. */
    public static String inUdp(int port, String payload) {
        return ethernet(outer(17, udp(50_000, port, payload)));
    }

    /** Returns a packet between the two ends of a wrapping. */
    public static String outer(int protocol, String payload) {
        return "4500" + length(payload, 20) + "0000400040%02x0000".formatted(protocol) + "c6336401c6336402" + payload;
    }

    /** Returns a packet from 192.0.2.1 to 192.0.2.2. */
    public static String ipv4(int protocol, String payload) {
        return ipv4(protocol, "00004000", payload);
    }

    private static String ipv4(int protocol, String place, String payload) {
        return "4500" + length(payload, 20) + place + "40%02x0000".formatted(protocol) + "c0000201c0000202" + payload;
    }

    /** Returns a packet from 2001:db8::1 to 2001:db8::2. */
    public static String ipv6(int protocol, String payload) {
        String prefix = "20010db8" + "00".repeat(11);
        return "60000000" + length(payload, 0) + "%02x40".formatted(protocol) + prefix + "01" + prefix + "02" + payload;
    }

    public static String udp(int from, int to, String payload) {
        return "%04x%04x".formatted(from, to) + length(payload, 8) + "0000" + payload;
    }

    /** Returns IP packets with so many octets of a payload each. */
    public static List<String> fragments(boolean ipv6, int protocol, int id, String payload, int size) {
        List<String> fragments = new ArrayList<>();
        for (int at = 0; 2 * at < payload.length(); at += size) {
            int more = 2 * (at + size) < payload.length() ? 1 : 0;
            String piece = payload.substring(2 * at, Math.min(payload.length(), 2 * (at + size)));
            fragments.add(
                    ipv6
                            ? ipv6(44, "%02x00%04x%08x".formatted(protocol, at | more, id) + piece)
                            : ipv4(protocol, "%04x%04x".formatted(id, (more << 13) | (at / 8)), piece));
        }
        return fragments;
    }

    /** Returns a pcap file with a packet in each period. */
    public static byte[] pcap(int linkType, long periodMicros, List<String> packets) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(
                HexFormat.of().parseHex("a1b2c3d400020004" + "00".repeat(8) + "0000ffff%08x".formatted(linkType)));
        long micros = 0;
        for (String packet : packets) {
            byte[] octets = HexFormat.of().parseHex(packet);
            file.writeBytes(ByteBuffer.allocate(16 + octets.length)
                    .putInt((int) (micros / 1_000_000))
                    .putInt((int) (micros % 1_000_000))
                    .putInt(octets.length)
                    .putInt(octets.length)
                    .put(octets)
                    .array());
            micros += periodMicros;
        }
        return file.toByteArray();
    }
}
