package org.traugw.gateway.config;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.text.Names;

/** Parsers for single values. Each throws {@link IllegalArgumentException} with a message for the user. */
public final class Values {
    /** Stands in for an address that could not be read. It reaches every peer, so it causes no further error. */
    static final InetSocketAddress UNREAD_ADDRESS = new InetSocketAddress("::", 0);

    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[[^\\]]+]|[^:\\[\\]]+):([^:]*)");
    private static final Pattern NUMERIC = Pattern.compile("[0-9.]+");
    private static final Pattern RANGE = Pattern.compile("(\\d+) *- *(\\d+)");
    private static final Pattern INTEGER =
            Pattern.compile("(?i)([-+]?)(?:0x([0-9a-f]{1,20})|0b([01]{1,40})|(\\d{1,20}))");

    /** Persian, the Indic scripts and emoji are spelled with the two zero-width joiners. */
    private static final Pattern NAME = Pattern.compile("(?:[^\\p{C}\\p{Zl}\\p{Zp}]|[\\x{200c}\\x{200d}]){1,64}");

    /** What a letter becomes that was saved in an encoding such as Windows-1252. */
    private static final int UNDECODED = 0xfffd;

    private Values() {}

    /** Reads a number as YAML has them, such as {@code 0x2e} or {@code 1_000}, except that a leading zero is not octal. */
    public static Function<String, Integer> integer(int min, int max) {
        return text -> {
            Matcher parts = INTEGER.matcher(text.startsWith("_") ? text : text.replace("_", ""));
            if (parts.matches()) {
                int radix = parts.group(2) != null ? 16 : parts.group(3) != null ? 2 : 10;
                String digits = parts.group(radix == 16 ? 2 : radix == 2 ? 3 : 4);
                BigInteger number = new BigInteger(parts.group(1) + digits, radix);
                if (number.bitLength() < Integer.SIZE && number.intValue() >= min && number.intValue() <= max) {
                    return number.intValue();
                }
            }
            throw new IllegalArgumentException(
                    "expected a whole number from " + min + " to " + max + ", not " + Names.quote(text));
        };
    }

    /** Reads numbers and ranges such as {@code 1-15, 17}. */
    public static Function<String, List<Integer>> numbers(int min, int max) {
        return text -> {
            List<Integer> numbers = new ArrayList<>();
            for (String part : text.split(" *, *", -1)) {
                Matcher range = RANGE.matcher(part);
                int first = integer(min, max).apply(range.matches() ? range.group(1) : part);
                int last = range.matches() ? integer(first, max).apply(range.group(2)) : first;
                IntStream.rangeClosed(first, last).forEach(numbers::add);
            }
            return numbers;
        };
    }

    public static <T> Function<String, T> choice(T[] values) {
        return text -> Names.choose(text, values);
    }

    /** Reads what people call a line or a cell. */
    public static String name(String text) {
        if (text.indexOf(UNDECODED) >= 0) {
            throw new IllegalArgumentException("has a letter that is not in UTF-8; save the file as UTF-8");
        }
        if (!NAME.matcher(text).matches()) {
            throw new IllegalArgumentException("expected 1 to 64 characters, with no control character among them");
        }
        return text;
    }

    /** Reads the name with which an OCTOI client logs in. */
    public static String account(String text) {
        if (!text.matches("[!-~]{1,31}")) {
            throw new IllegalArgumentException("expected 1 to 31 ASCII characters without spaces");
        }
        return text;
    }

    /** Reads {@code host:port}. Of a name's addresses it takes the first. */
    public static InetSocketAddress socketAddress(String text) {
        return socketAddresses(text).get(0);
    }

    /** Reads the {@code host:port} of a peer. Of a name's addresses it takes the first that our socket can reach. */
    public static Function<String, InetSocketAddress> peerOf(InetAddress local) {
        return text -> {
            InetSocketAddress peer = socketAddresses(text).stream()
                    .filter(address -> Addresses.reaches(local, address.getAddress()))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(Names.quote(text) + " cannot be reached from "
                            + local.getHostAddress() + ": one is IPv4 and the other IPv6"));
            if (peer.getAddress().isAnyLocalAddress()) {
                throw new IllegalArgumentException("a peer needs an address of its own, not " + Names.quote(text));
            }
            return peer;
        };
    }

    /** As {@link #peerOf}, for callers who cannot wait for a name server. */
    public static Function<String, InetSocketAddress> numericPeerOf(InetAddress local) {
        return text -> {
            if (!text.matches("([0-9.]+|\\[[0-9a-fA-F.]*:[0-9a-fA-F:.]*]):.*")) {
                throw new IllegalArgumentException("expected an IP address and a port, not " + Names.quote(text));
            }
            return peerOf(local).apply(text);
        };
    }

    /** Reads a host as a URL names it, without resolving it, and returns it in lower case. */
    public static String hostName(String text) {
        if (NetUtil.isValidIpV6Address(text)) {
            return (text.startsWith("[") ? text : "[" + text + "]").toLowerCase(Locale.ROOT);
        }
        if (!text.matches("[\\w.-]{1,253}")) {
            throw new IllegalArgumentException(
                    "expected a host name or an IP address, without a port, not " + Names.quote(text));
        }
        return text.toLowerCase(Locale.ROOT);
    }

    public static InetAddress host(String text) {
        return hosts(text).get(0);
    }

    /** Reads the {@code host:port} of a peer whose name is resolved later. */
    public static InetSocketAddress unresolvedPeer(String text) {
        InetSocketAddress peer = hostAndPort(text);
        boolean numeric = NUMERIC.matcher(peer.getHostString()).matches() || text.startsWith("[");
        if (numeric && host(peer.getHostString()).isAnyLocalAddress()) {
            throw new IllegalArgumentException("a peer needs an address of its own, not " + Names.quote(text));
        }
        return peer;
    }

    private static List<InetSocketAddress> socketAddresses(String text) {
        InetSocketAddress named = hostAndPort(text);
        return hosts(named.getHostString()).stream()
                .map(host -> new InetSocketAddress(host, named.getPort()))
                .toList();
    }

    private static InetSocketAddress hostAndPort(String text) {
        Matcher parts = HOST_AND_PORT.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "expected host:port, such as 127.0.0.1:4000 or \"[::1]:4000\", not " + Names.quote(text));
        }
        if (!parts.group(2).matches("[1-9]\\d{0,4}") || Integer.parseInt(parts.group(2)) > 0xffff) {
            throw new IllegalArgumentException("expected a port from 1 to 65535, not " + Names.quote(parts.group(2)));
        }
        return InetSocketAddress.createUnresolved(parts.group(1), Integer.parseInt(parts.group(2)));
    }

    private static List<InetAddress> hosts(String name) {
        // The JDK would take 127.1 for an address, and an empty name for loopback.
        if (name.isEmpty() || (NUMERIC.matcher(name).matches() && !NetUtil.isValidIpV4Address(name))) {
            throw new IllegalArgumentException(Names.quote(name) + " is not an IP address");
        }
        try {
            return Arrays.asList(InetAddress.getAllByName(name));
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("cannot resolve the host name " + Names.quote(name), e);
        }
    }
}
