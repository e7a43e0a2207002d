package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.traugw.gateway.abis.octoi.OctoiServer;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.metrics.GatewayMetrics;

/** The ports at which the gateway is an OCTOI server, which lines may share. Guarded by the gateway's lock. */
final class OctoiPorts {
    private record Port(OctoiServer server, Loop loop) {}

    private final Map<InetSocketAddress, Port> ports = new HashMap<>();
    private final GatewayMetrics metrics;
    private volatile boolean complete;

    OctoiPorts(GatewayMetrics metrics) {
        this.metrics = metrics;
    }

    /** Tells the servers whether all accounts are open, or a configuration is being applied. */
    void setComplete(boolean complete) {
        this.complete = complete;
    }

    /** Opens the ports that a tunnel needs. The logins at a new one are read on the given loop. */
    void open(TunnelConfig tunnel, Loop loop) throws IOException {
        for (LinkConfig link : tunnel.links()) {
            if (link.peer() == null && !ports.containsKey(link.listen())) {
                OctoiServer server = Loops.call(
                        loop, () -> new OctoiServer(link.listen(), link.dscp(), () -> complete, loop, metrics));
                ports.put(link.listen(), new Port(server, loop));
            }
        }
    }

    OctoiServer at(InetSocketAddress address) {
        return Objects.requireNonNull(ports.get(address)).server;
    }

    /** Closes the ports that none of these tunnels needs. */
    void retain(List<TunnelConfig> tunnels) {
        Set<InetSocketAddress> needed = addresses(tunnels);
        for (InetSocketAddress address : List.copyOf(ports.keySet())) {
            if (!needed.contains(address)) {
                Port port = Objects.requireNonNull(ports.remove(address));
                Loops.run(port.loop, port.server::close);
            }
        }
    }

    static Set<InetSocketAddress> addresses(List<TunnelConfig> tunnels) {
        return tunnels.stream()
                .flatMap(tunnel -> tunnel.links().stream())
                .filter(link -> link.peer() == null)
                .map(LinkConfig::listen)
                .collect(Collectors.toSet());
    }
}
