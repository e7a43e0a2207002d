package org.traugw.gateway.control;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.net.Transport;

/** Finds the settings of the host that would cost calls without a word. */
final class HostChecks {
    /** An RTP socket, its connected twin, and RTCP's. */
    private static final int DESCRIPTORS_PER_CALL = 3;

    private static final int OWN_DESCRIPTORS = 100;

    private HostChecks() {}

    /** Returns a warning for each, with its remedy. */
    static List<String> warnings(Config config) {
        return Stream.of(epoll(), wildcards(config), advertised(config), receiveBuffer(), openFiles(config))
                .flatMap(Optional::stream)
                .toList();
    }

    /** A standby opens these ports only when the active process has gone, which is too late to learn of a wrong address. */
    static void requireServerAddresses(Config config) throws IOException {
        Config.Replication pair = config.process().replication();
        Map<String, @Nullable InetSocketAddress> servers = new TreeMap<>();
        servers.put("http", config.http().listen());
        servers.put("mgcp", config.mgcp() == null ? null : config.mgcp().listen());
        servers.put(
                "signalling",
                config.signalling() == null ? null : config.signalling().listen());
        for (String key : servers.keySet()) {
            InetSocketAddress listen = servers.get(key);
            if (listen == null || (pair != null && pair.address().equals(listen.getAddress()))) {
                continue;
            }
            try (DatagramChannel probe = DatagramChannel.open()) {
                probe.bind(new InetSocketAddress(listen.getAddress(), 0));
            } catch (IOException e) {
                throw new IOException(
                        key + ".listen: cannot bind " + Addresses.format(listen) + ": " + e.getMessage(), e);
            }
        }
    }

    private static Optional<String> epoll() {
        return Transport.epollObstacle()
                .filter(why -> System.getProperty("os.name", "").equals("Linux"))
                .map(why ->
                        "running on NIO, which costs more CPU and shares one socket among the sites of an OCTOI port; "
                                + "epoll needs a writable, executable temporary folder: " + why);
    }

    private static Optional<String> wildcards(Config config) {
        Stream<@Nullable InetSocketAddress> servers = Stream.of(
                config.mgcp() == null ? null : config.mgcp().listen(),
                config.signalling() == null ? null : config.signalling().listen());
        Stream<InetSocketAddress> media = Stream.concat(
                config.tunnels().stream()
                        .flatMap(tunnel -> tunnel.links().stream())
                        .map(LinkConfig::listen),
                config.calls().stream().map(Config.FixedCall::listen));
        return Stream.concat(servers.filter(Objects::nonNull), media)
                .filter(address -> address.getAddress().isAnyLocalAddress() && !Transport.answersFromReachedAddress())
                .findFirst()
                .map(
                        address -> "on this system the wildcard " + Addresses.format(address)
                                + " answers from the address that the route picks, which a peer may not hear; listen on one address");
    }

    /** With {@code any-source-port}, the operator has said that addresses are translated. */
    private static Optional<String> advertised(Config config) {
        Config.PortRange ports = config.rtp().ports();
        return ports.address().isAnyLocalAddress()
                        && !Addresses.isLocal(ports.advertised())
                        && !config.rtp().options().anySourcePort()
                ? Optional.of("rtp.advertise: " + NetUtil.toAddressString(ports.advertised())
                        + " is on no interface, so the MGW's speech arrives only if something translates that address")
                : Optional.empty();
    }

    /** Linux caps the size that is asked for, and says nothing (socket(7)). */
    private static Optional<String> receiveBuffer() {
        int wanted = SocketProfile.BUSY_RECEIVE_BUFFER;
        try (DatagramChannel probe = DatagramChannel.open()) {
            int granted =
                    probe.setOption(StandardSocketOptions.SO_RCVBUF, wanted).getOption(StandardSocketOptions.SO_RCVBUF);
            return granted >= wanted
                    ? Optional.empty()
                    : Optional.of("a tunnel's receive buffer has " + granted + " octets and not " + wanted
                            + ", so a short stall loses speech; run: sysctl -w net.core.rmem_max=" + wanted);
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static Optional<String> openFiles(Config config) {
        Config.PortRange ports = config.rtp().ports();
        long subSlots = 4L
                * config.tunnels().stream()
                        .mapToInt(tunnel -> tunnel.trafficTimeslots().size())
                        .sum();
        long calls = Math.min(subSlots, Math.min(config.rtp().maxCalls(), (ports.last() - ports.first() + 1) / 2));
        long needed = OWN_DESCRIPTORS + 2L * config.tunnels().size() + DESCRIPTORS_PER_CALL * calls;
        long limit = openFilesLimit();
        return limit >= needed
                ? Optional.empty()
                : Optional.of("the process may open " + limit + " files, and " + calls + " calls need " + needed
                        + "; raise 'ulimit -n', or LimitNOFILE under systemd");
    }

    private static long openFilesLimit() {
        try {
            Matcher limit =
                    Pattern.compile("Max open files +(\\d+)").matcher(Files.readString(Path.of("/proc/self/limits")));
            return limit.find() ? Long.parseLong(limit.group(1)) : Long.MAX_VALUE;
        } catch (IOException e) {
            return Long.MAX_VALUE;
        }
    }
}
