package org.traugw.gateway.service;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.call.Call;
import org.traugw.gateway.call.CallSpec;
import org.traugw.gateway.call.RtpOptions;
import org.traugw.gateway.channel.ChannelMetrics;
import org.traugw.gateway.channel.ChannelOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.channel.Timeslot;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.config.TunnelType;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.tunnel.Clearmode;
import org.traugw.gateway.tunnel.Encapsulation;
import org.traugw.gateway.tunnel.PeerLink;
import org.traugw.gateway.tunnel.TrauRtp;
import org.traugw.metrics.LineMetrics;

/** One E1 line, with its tunnels, sub-slots and calls. All of it lives on one loop, and may be used only there. */
final class Line {
    private static final int TICKS_PER_CENSUS = 20;

    private final Loop loop;
    private final LineMetrics metrics;
    private final ChannelMetrics channelMetrics;
    private final Census census;
    private final Map<TunnelConfig, PeerLink> links = new LinkedHashMap<>();
    private final NavigableMap<Endpoint, TrafficChannel> channels = new TreeMap<>();
    private final NavigableMap<Endpoint, Call> calls = new TreeMap<>();
    private int ticks;

    Line(Loop loop, LineMetrics metrics) {
        this.loop = loop;
        this.metrics = metrics;
        channelMetrics = new ChannelMetrics(metrics);
        census = new Census(metrics);
    }

    Loop loop() {
        return loop;
    }

    void addTunnel(TunnelConfig config, ServiceOptions speech) throws IOException {
        ChannelOptions options = new ChannelOptions(
                config.type() == TunnelType.TRAU_RTP,
                config.timeAlignment(),
                (config.roundTripMillis() + 19) / 20,
                speech);
        List<TrafficChannel> added = new ArrayList<>();
        for (Endpoint endpoint : config.endpoints()) {
            added.add(new TrafficChannel(endpoint, options, channelMetrics, loop.executor()));
        }
        Timeslot timeslot = new Timeslot(added);
        Encapsulation encapsulation = switch (config.type()) {
            case CLEARMODE -> new Clearmode(timeslot, config.payloadType());
            case TRAU_RTP -> new TrauRtp(timeslot, Objects.requireNonNull(config.subSlot()), config.payloadType());
        };
        links.put(
                config,
                new PeerLink(
                        encapsulation,
                        config.options(),
                        config.listen(),
                        config.peer(),
                        config.dscp(),
                        loop,
                        metrics.tally()));
        added.forEach(channel -> channels.put(channel.endpoint(), channel));
        takeCensus();
    }

    Call connect(CallSpec spec, InetSocketAddress local, RtpOptions options) throws IOException {
        Call call = new Call(spec, Objects.requireNonNull(channels.get(spec.endpoint())), local, options, loop);
        calls.put(spec.endpoint(), call);
        takeCensus();
        return call;
    }

    /** Lets time pass. Call it every 10 ms. */
    void tick(long now) {
        for (PeerLink link : links.values()) {
            link.tunnel().tick(now);
        }
        if (++ticks % TICKS_PER_CENSUS == 0) {
            takeCensus();
            for (Call call : calls.values()) {
                if (call.session().tick(now)) {
                    census.sample(call);
                }
            }
        }
    }

    private void takeCensus() {
        census.take(links.values().stream().map(PeerLink::tunnel).toList(), channels.values(), calls.values());
    }

    void close() {
        calls.values().forEach(Call::close);
        links.values().forEach(PeerLink::close);
        metrics.close();
    }
}
