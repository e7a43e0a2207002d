package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.abis.octoi.OctoiServer;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.metrics.GatewayMetrics;
import org.traugw.metrics.LineMetrics;

/** The lines, dealt evenly to the event loops, and the OCTOI ports that they share. Guarded by the gateway's lock. */
final class Lines {
    private final GatewayMetrics metrics;
    private final List<LoopTimer> timers;
    private final Map<Integer, Line> lines = new TreeMap<>();
    private final Map<Integer, LineMetrics> lineMetrics = new HashMap<>();
    private final List<TunnelConfig> tunnels = new ArrayList<>();
    private final Set<Endpoint> endpoints = new HashSet<>();
    private final Map<InetSocketAddress, OctoiServer> servers = new HashMap<>();
    private final Map<InetSocketAddress, Loop> serverLoops = new HashMap<>();
    private volatile Map<Integer, LapdLine> signalling = Map.of();

    Lines(List<Loop> loops, GatewayMetrics metrics) {
        this.metrics = metrics;
        timers = loops.stream()
                .map(loop -> new LoopTimer(loop, metrics.loopLateness(loops.indexOf(loop))))
                .toList();
    }

    void add(TunnelConfig tunnel, ServiceOptions speech) throws IOException {
        Line line = lines.computeIfAbsent(tunnel.line(), this::newLine);
        try {
            for (LinkConfig link : tunnel.links()) {
                if (link.peer() == null && !servers.containsKey(link.listen())) {
                    Loop loop = line.loop();
                    servers.put(
                            link.listen(),
                            Loops.call(loop, () -> new OctoiServer(link.listen(), link.dscp(), loop, metrics)));
                    serverLoops.put(link.listen(), loop);
                }
            }
            Loops.call(line.loop(), () -> {
                line.addTunnel(tunnel, speech, servers);
                return true;
            });
            tunnels.add(tunnel);
            endpoints.addAll(tunnel.endpoints());
        } finally {
            dropUnused(tunnel);
        }
        publishSignalling();
    }

    void remove(TunnelConfig tunnel) {
        Line line = Objects.requireNonNull(lines.get(tunnel.line()));
        Loops.run(line.loop(), () -> line.removeTunnel(tunnel));
        tunnels.remove(tunnel);
        tunnel.endpoints().forEach(endpoints::remove);
        dropUnused(tunnel);
        publishSignalling();
    }

    private void publishSignalling() {
        signalling = tunnels.stream()
                .filter(tunnel -> !tunnel.lapd().isEmpty())
                .map(TunnelConfig::line)
                .distinct()
                .collect(Collectors.toMap(
                        number -> number,
                        number -> Objects.requireNonNull(lines.get(number)).signalling()));
    }

    /** Returns null unless there is such a line with signalling timeslots. Safe from any thread. */
    @Nullable
    LapdLine signalling(int line) {
        return signalling.get(line);
    }

    private Line newLine(int number) {
        LoopTimer timer = timers.stream()
                .min(Comparator.comparingInt(candidate -> candidate.lines().size()))
                .orElseThrow();
        LineMetrics own = metrics.line(number);
        lineMetrics.put(number, own);
        Line line = new Line(number, timer.loop(), timer.signalling(), own);
        timer.lines().add(line);
        return line;
    }

    /** Drops the line and the OCTOI ports of a tunnel, unless others need them. */
    private void dropUnused(TunnelConfig tunnel) {
        if (tunnels.stream().noneMatch(other -> other.line() == tunnel.line())) {
            Line line = lines.remove(tunnel.line());
            timers.forEach(timer -> timer.lines().remove(line));
            Objects.requireNonNull(lineMetrics.remove(tunnel.line())).close();
        }
        for (LinkConfig link : tunnel.links()) {
            OctoiServer server = servers.get(link.listen());
            if (server != null && server.isUnused()) {
                servers.remove(link.listen());
                Loops.run(Objects.requireNonNull(serverLoops.remove(link.listen())), server::close);
            }
        }
    }

    List<TunnelConfig> tunnels() {
        return List.copyOf(tunnels);
    }

    Collection<Line> all() {
        return lines.values();
    }

    Set<Endpoint> endpoints() {
        return endpoints;
    }

    Line of(Endpoint endpoint) {
        if (!endpoints.contains(endpoint)) {
            throw new Refusal(Refusal.Reason.UNKNOWN_ENDPOINT, "no tunnel ends " + endpoint);
        }
        return Objects.requireNonNull(lines.get(endpoint.line()));
    }

    /** Safe from any thread. */
    List<LoopTimer> timers() {
        return timers;
    }
}
