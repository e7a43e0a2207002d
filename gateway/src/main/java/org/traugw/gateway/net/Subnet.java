package org.traugw.gateway.net;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import org.traugw.gateway.text.Names;

/** A range of IP addresses. */
public record Subnet(InetAddress network, int prefix) {
    public static final List<Subnet> LOOPBACK = List.of(parse("127.0.0.0/8"), parse("::1"));
    public static final List<Subnet> ANY = List.of(parse("0.0.0.0/0"), parse("::/0"));

    /** Reads {@code 10.0.0.0/8}, or a single address. */
    public static Subnet parse(String text) {
        String[] parts = text.split("/", 2);
        InetAddress network = NetUtil.createInetAddressFromIpAddressString(parts[0]);
        if (network != null) {
            int bits = 8 * network.getAddress().length;
            String prefix = parts.length == 1 ? Integer.toString(bits) : parts[1];
            if (prefix.matches("\\d{1,3}") && Integer.parseInt(prefix) <= bits) {
                return new Subnet(network, Integer.parseInt(prefix));
            }
        }
        throw new IllegalArgumentException(Names.quote(text) + " is not an IP address or a range such as 10.0.0.0/8");
    }

    public static boolean anyContains(List<Subnet> subnets, InetAddress address) {
        return subnets.stream().anyMatch(subnet -> subnet.contains(address));
    }

    private boolean contains(InetAddress address) {
        byte[] ours = network.getAddress();
        byte[] theirs = address.getAddress();
        if (ours.length != theirs.length) {
            return false;
        }
        int octet = Arrays.mismatch(ours, theirs);
        return octet < 0 || 8 * octet + Integer.numberOfLeadingZeros((ours[octet] ^ theirs[octet]) << 24) >= prefix;
    }
}
