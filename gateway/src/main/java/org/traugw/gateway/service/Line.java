package org.traugw.gateway.service;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.traugw.codec.Rate;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.call.Call;
import org.traugw.gateway.call.CallSpec;
import org.traugw.gateway.call.RtpOptions;
import org.traugw.gateway.call.Surroundings;
import org.traugw.gateway.channel.ChannelMetrics;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.octoi.OctoiServer;
import org.traugw.gateway.signalling.FrameOutbox;
import org.traugw.gateway.signalling.LapdLine;
import org.traugw.gateway.transcode.Workers;
import org.traugw.gateway.tunnel.Link;
import org.traugw.metrics.LineMetrics;

/** One E1 line, with its tunnels, sub-slots and calls. All of it lives on one loop, and may be used only there. */
final class Line {
    private static final int TICKS_PER_ROUND = 20;
    private static final int TICKS_PER_CENSUS = 100;

    private final int number;
    private final Loop loop;
    private final LineMetrics metrics;
    private final ChannelMetrics channelMetrics;
    private final Census census;
    private final LapdLine signalling;
    private final Map<TunnelConfig, Trunk> trunks = new LinkedHashMap<>();
    private final List<Link> links = new ArrayList<>();
    private final Map<Endpoint, TrafficChannel> channels = new TreeMap<>();
    private final List<Call> calls = new ArrayList<>();
    private List<List<TrafficChannel>> pairs = List.of();
    private int ticks;

    Line(int number, Loop loop, FrameOutbox outbox, LineMetrics metrics) {
        this.number = number;
        this.loop = loop;
        this.metrics = metrics;
        channelMetrics = new ChannelMetrics(metrics);
        census = new Census(metrics);
        signalling = new LapdLine(number, loop, outbox, metrics.tally());
        ticks = number; // so that the lines of a loop do not all take their census in the same tick
    }

    int number() {
        return number;
    }

    /** Safe from any thread. */
    Loop loop() {
        return loop;
    }

    /** Safe from any thread. */
    LapdLine signalling() {
        return signalling;
    }

    void addTunnel(TunnelConfig config, ServiceOptions speech, Map<InetSocketAddress, OctoiServer> servers)
            throws IOException {
        Trunk trunk = new Trunk(config, loop, metrics.tally());
        trunk.open(speech, channelMetrics, signalling, servers);
        trunks.put(config, trunk);
        links.addAll(trunk.links());
        trunk.channels().forEach(channel -> channels.put(channel.endpoint(), channel));
        regroup();
    }

    /** Its calls must have ended. */
    void removeTunnel(TunnelConfig config) {
        Trunk trunk = Objects.requireNonNull(trunks.remove(config));
        trunk.close(signalling);
        links.removeAll(trunk.links());
        trunk.channels().forEach(channel -> channels.remove(channel.endpoint()));
        regroup();
    }

    Call connect(CallSpec spec, InetSocketAddress local, RtpOptions options, Workers workers) throws IOException {
        Call call = new Call(
                spec,
                spec.endpoints().stream().map(this::channel).toList(),
                local,
                new Surroundings(loop, options, workers));
        calls.add(call);
        census.countCalls(calls);
        return call;
    }

    void disconnect(Call call) {
        call.close();
        calls.remove(call);
        census.countCalls(calls);
    }

    TrafficChannel channel(Endpoint endpoint) {
        return Objects.requireNonNull(channels.get(endpoint));
    }

    /** Returns each pair of bits as one channel of 16 kbit/s, or if either is in use as two of 8. */
    List<TrafficChannel> channelsAtTheirRates() {
        List<TrafficChannel> shown = new ArrayList<>();
        for (List<TrafficChannel> pair : pairs) {
            boolean halves = false;
            for (TrafficChannel channel : pair) {
                halves |= channel.endpoint().subSlot().rate() == Rate.KBIT_8 && (channel.isInUse() || pair.size() < 3);
            }
            for (TrafficChannel channel : pair) {
                if (channel.endpoint().subSlot().rate() == Rate.KBIT_8 ? halves : !halves || channel.isInUse()) {
                    shown.add(channel);
                }
            }
        }
        return shown;
    }

    private void regroup() {
        pairs = List.copyOf(channels.values().stream()
                .collect(Collectors.groupingBy(
                        channel -> 4 * channel.endpoint().timeslot()
                                + channel.endpoint().subSlot().offset() / 2,
                        TreeMap::new,
                        Collectors.toList()))
                .values());
        takeCensus();
    }

    /** Lets time pass. Call it every 10 ms. */
    void tick(long now) {
        for (Link link : links) {
            link.tick(now);
        }
        signalling.tick(now);
        // A few calls in every tick, so that no packet waits for them all.
        ticks = (ticks + 1) % TICKS_PER_CENSUS;
        for (int i = ticks % TICKS_PER_ROUND; i < calls.size(); i += TICKS_PER_ROUND) {
            if (calls.get(i).tick(now)) {
                census.sample(calls.get(i));
            }
        }
        if (ticks == 0) {
            takeCensus();
        }
    }

    private void takeCensus() {
        census.countLine(links, channelsAtTheirRates(), signalling);
        census.countCalls(calls);
    }

    Status.LineState status() {
        List<Status.TunnelState> tunnels = trunks.values().stream()
                .flatMap(trunk -> trunk.status().stream())
                .toList();
        long active = channels.values().stream()
                .filter(channel -> channel.state() != Supervision.State.IDLE)
                .count();
        return new Status.LineState(
                number,
                tunnels,
                Status.SignallingState.of(signalling, loop.now()),
                (int) active,
                calls.size(),
                metrics.tally().snapshot());
    }
}
