package org.traugw.gateway.runtime;

import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.statelog.StateLog;
import org.traugw.metrics.GatewayMetrics;

/** The lines, dealt evenly to the event loops, with their tunnels. Guarded by the gateway's lock. */
final class Lines {
    private final List<Loop> loops;
    private final StateLog log;
    private final GatewayMetrics metrics;
    private final TunnelPorts shared;
    /** One for each loop that has been put to use. */
    private final List<LoopTimer> timers = new CopyOnWriteArrayList<>();

    private final Map<Integer, Line> lines = new TreeMap<>();
    private final Map<TunnelConfig, OpenTunnel> tunnels = new LinkedHashMap<>();
    private Set<Endpoint> endpoints = Set.of();
    /** Null unless the last change came to its end, so that a tunnel that is entered is also whole. */
    private @Nullable ServiceOptions appliedSpeech;

    private volatile Map<Integer, LapdLine> signalling = Map.of();

    Lines(List<Loop> loops, StateLog log, GatewayMetrics metrics) {
        this.loops = loops;
        this.log = log;
        this.metrics = metrics;
        shared = new TunnelPorts(metrics);
        timers.add(new LoopTimer(loops.get(0), metrics.loopLateness(0)));
    }

    /** Starts the loops that so many lines will need, before anything is changed for them. An idle loop would cost CPU. */
    void startLoops(long lineCount) throws IOException {
        try {
            for (int i = timers.size(); i < Math.min(lineCount, loops.size()); i++) {
                timers.add(new LoopTimer(loops.get(i), metrics.loopLateness(i)));
            }
        } catch (OutOfMemoryError | IllegalStateException e) {
            throw new IOException("the system allows no further media loop; lower 'threads'", e);
        }
    }

    /** Makes the tunnels these, changing in place those that it has. The calls on the sub-slots that go must have ended. */
    void apply(List<TunnelConfig> next, ServiceOptions speech) throws IOException {
        shared.setComplete(false);
        boolean sameSpeech = Objects.equals(speech, appliedSpeech);
        try {
            appliedSpeech = null;
            // All that goes first, since what comes may need its ports.
            for (TunnelConfig running : tunnels()) {
                release(running, ReloadPlan.sameTunnel(running, next));
            }
            shared.retain(next);
            for (TunnelConfig tunnel : next) {
                if (!sameSpeech || !tunnels.containsKey(tunnel)) {
                    configure(tunnel, speech);
                }
            }
            appliedSpeech = speech;
        } finally {
            dropEmptyLines();
            publish();
            shared.setComplete(true);
        }
    }

    private void release(TunnelConfig running, @Nullable TunnelConfig successor) {
        Line line = line(running.line());
        OpenTunnel tunnel = Objects.requireNonNull(successor == null ? tunnels.remove(running) : tunnels.get(running));
        Loops.run(line.loop(), () -> line.release(tunnel, successor));
    }

    private void configure(TunnelConfig config, ServiceOptions speech) throws IOException {
        Line line = lines.computeIfAbsent(config.line(), this::newLine);
        TunnelConfig running = ReloadPlan.sameTunnel(config, tunnels.keySet());
        OpenTunnel tunnel = running == null ? line.newTunnel() : Objects.requireNonNull(tunnels.remove(running));
        // Entered first, so that whatever it opens before a failure is closed again with it.
        tunnels.put(config, tunnel);
        for (int timeslot : config.trafficTimeslots()) {
            if (!tunnel.hasTraffic(timeslot)) {
                Loops.run(line.loop(), () -> tunnel.prepare(config, timeslot, speech));
            }
        }
        shared.open(config, line.loop());
        Loops.call(line.loop(), () -> {
            line.apply(tunnel, config, speech, shared);
            return true;
        });
    }

    private Line newLine(int number) {
        LoopTimer timer = timers.stream()
                .min(Comparator.comparingInt(candidate -> candidate.lines().size()))
                .orElseThrow();
        Line line = new Line(number, timer.loop(), timer.signalling(), log, metrics.line(number));
        timer.lines().add(line);
        return line;
    }

    private void dropEmptyLines() {
        Set<Integer> used = tunnels.keySet().stream().map(TunnelConfig::line).collect(Collectors.toSet());
        for (Line line : List.copyOf(lines.values())) {
            if (!used.contains(line.number())) {
                lines.remove(line.number());
                timers.forEach(timer -> timer.lines().remove(line));
                line.closeMetrics();
            }
        }
    }

    private void publish() {
        endpoints = tunnels.keySet().stream()
                .flatMap(tunnel -> tunnel.endpoints().stream())
                .collect(Collectors.toSet());
        signalling = tunnels.keySet().stream()
                .filter(tunnel -> !tunnel.lapd().isEmpty())
                .map(TunnelConfig::line)
                .distinct()
                .collect(Collectors.toMap(
                        number -> number, number -> line(number).signalling()));
    }

    private Line line(int number) {
        return Objects.requireNonNull(lines.get(number));
    }

    /** Returns null unless there is such a line with signalling timeslots. Safe from any thread. */
    @Nullable
    LapdLine signalling(int line) {
        return signalling.get(line);
    }

    List<TunnelConfig> tunnels() {
        return List.copyOf(tunnels.keySet());
    }

    Collection<Line> all() {
        return lines.values();
    }

    Set<Endpoint> endpoints() {
        return endpoints;
    }

    Line withNumber(int number) {
        if (!lines.containsKey(number)) {
            throw new Refusal(Refusal.Reason.UNKNOWN_ENDPOINT, "there is no line " + number);
        }
        return line(number);
    }

    Line of(Endpoint endpoint) {
        if (!endpoints.contains(endpoint)) {
            throw new Refusal(Refusal.Reason.UNKNOWN_ENDPOINT, "no tunnel ends " + endpoint);
        }
        return line(endpoint.line());
    }

    /** Safe from any thread. */
    List<LoopTimer> timers() {
        return timers;
    }

    void close() {
        tunnels().forEach(tunnel -> release(tunnel, null));
        shared.retain(List.of());
        dropEmptyLines();
        publish();
        timers.forEach(LoopTimer::stop);
    }
}
