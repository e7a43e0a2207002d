package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.traugw.gateway.abis.octoi.OctoiServer;
import org.traugw.gateway.abis.tunnel.LabelPorts;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.metrics.GatewayMetrics;

/** The ports that lines may share: OCTOI servers', and those of pseudowires with labels. Guarded by the gateway's lock. */
final class TunnelPorts {
    private record Port(OctoiServer server, Loop loop) {}

    private final Map<InetSocketAddress, Port> ports = new HashMap<>();
    private final LabelPorts labelled;
    private final GatewayMetrics metrics;
    private volatile boolean complete;

    TunnelPorts(GatewayMetrics metrics) {
        this.metrics = metrics;
        Consumer<LabelPorts.Drop> drops = metrics.counters(
                "pseudowire.dropped.packets",
                "Packets at the shared ports of pseudowires with labels that reached no line",
                "reason",
                LabelPorts.Drop.class);
        labelled = new LabelPorts(() -> complete, drops);
    }

    /** Tells the ports whether all tunnels are open, or a configuration is being applied. */
    void setComplete(boolean complete) {
        this.complete = complete;
    }

    /** Opens the ports that a tunnel needs. A new one is read on the given loop. */
    void open(TunnelConfig tunnel, Loop loop) throws IOException {
        for (LinkConfig link : tunnel.links()) {
            if (link.peer() == null && !ports.containsKey(link.listen())) {
                OctoiServer server = Loops.call(
                        loop, () -> new OctoiServer(link.listen(), link.dscp(), () -> complete, loop, metrics));
                ports.put(link.listen(), new Port(server, loop));
            } else if (link.peer() != null && link.labels() != null) {
                labelled.open(new PeerSocket.Path(link.listen(), link.peer(), link.dscp()), link.labels(), loop);
            }
        }
    }

    OctoiServer at(InetSocketAddress address) {
        return Objects.requireNonNull(ports.get(address)).server;
    }

    LabelPorts labelled() {
        return labelled;
    }

    /** Closes the ports that none of these tunnels needs. */
    void retain(List<TunnelConfig> tunnels) {
        labelled.retain(addresses(tunnels, link -> link.labels() != null));
        Set<InetSocketAddress> needed = addresses(tunnels, link -> link.peer() == null);
        for (InetSocketAddress address : List.copyOf(ports.keySet())) {
            if (!needed.contains(address)) {
                Port port = Objects.requireNonNull(ports.remove(address));
                Loops.run(port.loop, port.server::close);
            }
        }
    }

    static Set<InetSocketAddress> addresses(List<TunnelConfig> tunnels) {
        return addresses(tunnels, link -> true);
    }

    private static Set<InetSocketAddress> addresses(List<TunnelConfig> tunnels, Predicate<LinkConfig> which) {
        return tunnels.stream()
                .flatMap(tunnel -> tunnel.links().stream())
                .filter(which)
                .flatMap(link -> link.sharedPorts().stream())
                .collect(Collectors.toSet());
    }
}
