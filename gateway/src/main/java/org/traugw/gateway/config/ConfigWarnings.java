package org.traugw.gateway.config;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.tunnel.Labels;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Subnet;

/** Finds what is valid in a configuration, but cannot work. */
public final class ConfigWarnings {
    /** So that a slip in a template for hundreds of sites does not bury the other warnings. */
    private static final int MAX_OF_A_KIND = 5;

    /** A UDP port of the file, which either has one peer or serves those that are allowed. */
    private record Port(
            String place,
            InetSocketAddress listen,
            @Nullable InetSocketAddress peer,
            List<Subnet> allowed) {}

    private ConfigWarnings() {}

    /** Returns a warning for each, with its key and its remedy. */
    public static List<String> of(Config config) {
        List<Port> ports = ports(config);
        return Stream.of(
                        rtpAddresses(config).stream(),
                        ports.stream().flatMap(port -> unreachablePeer(port).stream()),
                        ports.stream().flatMap(port -> nobodyServed(port).stream()),
                        signalling(config),
                        IntStream.range(0, config.tunnels().size()).boxed().flatMap(i -> transceivers(config, i)),
                        ports.stream().flatMap(port -> insideRtpRange(port.place + ".listen", port.listen, config)),
                        IntStream.range(0, config.tunnels().size()).boxed().flatMap(i -> labels(config, i)),
                        rtcpPorts(config, ports),
                        noCalls(config).stream())
                .flatMap(ConfigWarnings::firstFew)
                .toList();
    }

    private static Stream<String> firstFew(Stream<String> ofAKind) {
        List<String> all = ofAKind.toList();
        if (all.size() <= MAX_OF_A_KIND) {
            return all.stream();
        }
        return Stream.concat(
                all.stream().limit(MAX_OF_A_KIND - 1),
                Stream.of(
                        all.get(MAX_OF_A_KIND - 1) + " (and " + (all.size() - MAX_OF_A_KIND) + " more of this kind)"));
    }

    private static List<Port> ports(Config config) {
        List<Port> ports = new ArrayList<>();
        if (config.mgcp() != null) {
            ports.add(
                    new Port("mgcp", config.mgcp().listen(), null, config.mgcp().allowed()));
        }
        if (config.signalling() != null) {
            ports.add(new Port(
                    "signalling",
                    config.signalling().listen(),
                    null,
                    config.signalling().allowed()));
        }
        for (int i = 0; i < config.tunnels().size(); i++) {
            TunnelConfig tunnel = config.tunnels().get(i);
            ports.add(port("tunnels[" + i + "]", tunnel.bts()));
            if (tunnel.bsc() != null) {
                ports.add(port("tunnels[" + i + "].bsc", tunnel.bsc()));
            }
        }
        for (int i = 0; i < config.calls().size(); i++) {
            Config.FixedCall call = config.calls().get(i);
            ports.add(new Port("calls[" + i + "]", call.listen(), call.spec().mgw(), Subnet.ANY));
        }
        return ports;
    }

    private static Port port(String place, LinkConfig link) {
        return new Port(place, link.listen(), link.peer(), link.allowed());
    }

    private static Optional<String> rtpAddresses(Config config) {
        InetAddress address = config.rtp().ports().address();
        InetAddress advertised = config.rtp().ports().advertised();
        String bound = NetUtil.toAddressString(address);
        String told = NetUtil.toAddressString(advertised);
        boolean remote = config.mgcp() != null && servesOtherHosts(config.mgcp());
        if (address.isLoopbackAddress() && (remote || !advertised.isLoopbackAddress())) {
            return Optional.of("rtp.address: " + bound + " is loopback, but "
                    + (remote ? "MGCP serves other hosts" : "rtp.advertise is " + told)
                    + ", so calls with an MGW elsewhere cannot work; set it to an address that the MGW reaches");
        }
        if (advertised.isLoopbackAddress()
                && (remote || !(address.isLoopbackAddress() || address.isAnyLocalAddress()))) {
            return Optional.of("rtp.advertise: " + told + " is loopback, but "
                    + (remote ? "MGCP serves other hosts" : "rtp.address is " + bound)
                    + ", so the MGW sends its RTP astray; set it to an address at which the MGW reaches this gateway");
        }
        if (!Addresses.reaches(address, advertised)) {
            return Optional.of("rtp.advertise: " + told + " is " + family(advertised) + ", which rtp.address " + bound
                    + " cannot serve; give both the same IP version");
        }
        return Optional.empty();
    }

    /** A real address shows that intent even while {@code allow} is still to be set. */
    private static boolean servesOtherHosts(Config.Mgcp mgcp) {
        InetAddress address = mgcp.listen().getAddress();
        return address.isAnyLocalAddress()
                ? !mgcp.allowed().stream().allMatch(ConfigWarnings::isOnlyLoopback)
                : !address.isLoopbackAddress();
    }

    private static Optional<String> unreachablePeer(Port port) {
        InetSocketAddress peer = port.peer;
        if (peer == null || !port.listen.getAddress().isLoopbackAddress() || Addresses.isLocal(peer.getAddress())) {
            return Optional.empty();
        }
        return Optional.of(port.place + ".listen: " + Addresses.format(port.listen) + " is loopback, from which "
                + Addresses.format(peer) + " on another host cannot be reached; listen on an address that it reaches");
    }

    private static Optional<String> nobodyServed(Port port) {
        InetAddress address = port.listen.getAddress();
        String listen = Addresses.format(port.listen);
        List<Subnet> reachable = port.allowed.stream()
                .filter(subnet -> Addresses.reaches(address, subnet.network()))
                .toList();
        if (port.allowed.isEmpty()) {
            return Optional.of(port.place + ".allow: is empty, so nobody is answered; list the peers' addresses");
        }
        if (reachable.isEmpty()) {
            return Optional.of(
                    port.place + ".allow: lists no " + family(address) + " address, so nobody is answered at " + listen
                            + "; give 'allow' and 'listen' the same IP version");
        }
        if (!address.isLoopbackAddress() && reachable.stream().allMatch(ConfigWarnings::isOnlyLoopback)) {
            return Optional.of(port.place + ".allow: admits only loopback, so no other host is answered at " + listen
                    + "; list the peers' addresses, or listen on loopback");
        }
        if (address.isLoopbackAddress()
                && !Subnet.anyContains(reachable, address)
                && reachable.stream().noneMatch(subnet -> subnet.network().isLoopbackAddress())) {
            return Optional.of(
                    port.place + ".listen: " + listen + " is loopback, which the hosts in 'allow' cannot reach;"
                            + " listen on an address that they reach, or allow loopback");
        }
        return Optional.empty();
    }

    private static boolean isOnlyLoopback(Subnet subnet) {
        return subnet.network().isLoopbackAddress()
                && subnet.prefix() >= (subnet.network() instanceof Inet4Address ? 8 : 128);
    }

    private static Stream<String> signalling(Config config) {
        List<TunnelConfig> tunnels = config.tunnels();
        if (config.signalling() == null) {
            return IntStream.range(0, tunnels.size())
                    .filter(i -> !tunnels.get(i).lapd().isEmpty())
                    .limit(1)
                    .mapToObj(i ->
                            "tunnels[" + i + "].lapd: without a 'signalling' section no OML or RSL reaches the BSC;"
                                    + " add one for bsc-link");
        }
        return tunnels.stream().allMatch(tunnel -> tunnel.lapd().isEmpty())
                ? Stream.of("signalling: no tunnel has 'lapd', so bsc-link gets no frames;"
                        + " name the OML and RSL timeslots there, or remove the section")
                : Stream.empty();
    }

    private static Stream<String> transceivers(Config config, int index) {
        TunnelConfig tunnel = config.tunnels().get(index);
        if (tunnel.trx().isEmpty()) {
            return Stream.empty();
        }
        String place = "tunnels[" + index + "].trx";
        List<TunnelConfig> ofLine = config.tunnels().stream()
                .filter(other -> other.line() == tunnel.line())
                .toList();
        if (ofLine.stream().allMatch(other -> other.lapd().isEmpty())) {
            return Stream.of(place + ": no tunnel of line " + tunnel.line()
                    + " has 'lapd', so no RSL is heard and no call is followed; name the signalling timeslots there");
        }
        List<Integer> ended = ofLine.stream()
                .flatMap(other -> other.trafficTimeslots().stream())
                .toList();
        return tunnel.trx().stream()
                .filter(trx -> ended.stream().noneMatch(trx::uses))
                .map(trx -> place + ": no tunnel of line " + tunnel.line() + " ends timeslot " + trx.timeslot()
                        + " or " + (trx.timeslot() + 1) + ", so the TRX with TEI " + trx.tei()
                        + " can have no call; list them in 'timeslots'");
    }

    private static Stream<String> labels(Config config, int index) {
        TunnelConfig tunnel = config.tunnels().get(index);
        return tunnel.links().stream().flatMap(link -> {
            Labels labels = link.labels();
            String key = "tunnels[" + index + (link.equals(tunnel.bts()) ? "].label" : "].bsc.label");
            return labels == null ? Stream.empty() : insideRtpRange(key, labels.ownSource(link.listen()), config);
        });
    }

    private static Stream<String> insideRtpRange(String key, InetSocketAddress address, Config config) {
        Config.PortRange range = config.rtp().ports();
        int number = address.getPort();
        if (number < range.first()
                || number > range.last()
                || !Addresses.clash(address, new InetSocketAddress(range.address(), number))) {
            return Stream.empty();
        }
        return Stream.of(key + ": port " + number + " is inside rtp.ports " + range.first() + "-" + range.last()
                + ", so it competes with the calls for it; move one of the two");
    }

    private static Stream<String> rtcpPorts(Config config, List<Port> ports) {
        if (!config.rtp().options().rtcp()) {
            return Stream.empty();
        }
        Map<Integer, List<Port>> byNumber =
                ports.stream().collect(Collectors.groupingBy(port -> port.listen.getPort()));
        return IntStream.range(0, config.calls().size()).boxed().flatMap(i -> {
            InetSocketAddress rtcp = Addresses.next(config.calls().get(i).listen());
            return byNumber.getOrDefault(rtcp.getPort(), List.of()).stream()
                    .filter(other -> Addresses.clash(other.listen, rtcp))
                    .limit(1)
                    .map(other -> "calls[" + i + "].listen: its RTCP needs the next port, " + rtcp.getPort()
                            + ", which " + other.place + ".listen has; leave that port free");
        });
    }

    private static Optional<String> noCalls(Config config) {
        return config.mgcp() != null && config.rtp().maxCalls() == 0
                ? Optional.of(
                        "rtp.max-calls: is 0, so every call over MGCP is refused; for no limit, leave the key out")
                : Optional.empty();
    }

    private static String family(InetAddress address) {
        return address instanceof Inet4Address ? "IPv4" : "IPv6";
    }
}
