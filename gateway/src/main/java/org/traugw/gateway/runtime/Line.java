package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.abis.signalling.FrameOutbox;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.channel.ChannelMessages;
import org.traugw.gateway.channel.ChannelMetrics;
import org.traugw.gateway.channel.ChannelOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.CallContext;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.RtpOptions;
import org.traugw.gateway.media.mux.MultiplexLeg;
import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.runtime.diagnosis.LineMonitor;
import org.traugw.gateway.runtime.diagnosis.WatchedTunnel;
import org.traugw.gateway.runtime.statelog.LineWatch;
import org.traugw.gateway.runtime.statelog.StateLog;
import org.traugw.metrics.LineMetrics;

/** One E1 line, with its tunnels, sub-slots and calls. All of it lives on one loop, and may be used only there. */
final class Line {
    private static final int TICKS_PER_ROUND = 20;
    private static final int TICKS_PER_GAUGES = 100;
    private static final int TICKS_HEARD = 50;

    private final int number;
    private final Loop loop;
    private final LineMetrics metrics;
    private final ChannelMetrics channelMetrics;
    private final LineGauges gauges;
    private final LineMonitor monitor;
    private final LapdLine signalling;
    private final LineWatch watch;
    private final Set<OpenTunnel> tunnels = new LinkedHashSet<>();
    private List<Link> links = List.of();
    private final LineChannels channels = new LineChannels();
    private final List<Call> calls = new ArrayList<>();
    private int ticks;
    private volatile int ticksStillHeard;
    private volatile boolean inService = true;

    Line(int number, Loop loop, FrameOutbox outbox, StateLog log, LineMetrics metrics) {
        this.number = number;
        this.loop = loop;
        this.metrics = metrics;
        channelMetrics = new ChannelMetrics(metrics);
        gauges = new LineGauges(metrics);
        monitor = new LineMonitor(number, metrics);
        signalling = new LapdLine(number, loop, outbox, metrics.tally());
        watch = new LineWatch(number, signalling, metrics.tally(), log);
        ticks = number; // so that the lines of a loop do not all update their gauges in the same tick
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

    /** Tells whether it takes new calls. Safe from any thread. */
    boolean isInService() {
        return inService;
    }

    void setInService(boolean next) {
        inService = next;
        updateGauges();
    }

    /** Returns a tunnel that has nothing yet. Safe from any thread. */
    OpenTunnel newTunnel() {
        return new OpenTunnel(loop, metrics.tally(), channelMetrics, signalling);
    }

    /** Opens a tunnel, or changes it in place. */
    void apply(OpenTunnel tunnel, TunnelConfig config, ServiceOptions speech, TunnelPorts shared) throws IOException {
        tunnels.add(tunnel);
        try {
            tunnel.apply(config, speech, shared);
        } finally {
            regroup();
        }
    }

    /** Closes what of a tunnel its next version cannot keep, or with null all of it. */
    void release(OpenTunnel tunnel, @Nullable TunnelConfig next) {
        if (next == null) {
            tunnel.close();
            tunnels.remove(tunnel);
            regroup();
        } else if (tunnel.releasePorts(next)) {
            regroup();
        }
    }

    /** Takes it out of the exposition. Safe from any thread. */
    void closeMetrics() {
        metrics.close();
    }

    Call connect(CallSpec spec, boolean stranded, InetSocketAddress local, RtpOptions options, Workers workers)
            throws IOException {
        Call call = new Call(spec, channelsFor(spec, stranded), local, new CallContext(loop, options, workers));
        calls.add(call);
        gauges.countCalls(calls);
        return call;
    }

    /** Gives a call other sub-slots of this line, of which it has one already. */
    void regroup(Call call, CallSpec spec) {
        call.regroup(spec, channelsFor(spec, false));
        gauges.countCalls(calls);
    }

    /** Lets go of a call that goes on elsewhere. */
    void detach(Call call) {
        call.detach();
        calls.remove(call);
        gauges.countCalls(calls);
    }

    /** Takes a call that has been detached. Its ports must be open on this loop. */
    void attach(Call call, CallSpec spec, boolean stranded) {
        call.attach(spec, channelsFor(spec, stranded), loop);
        calls.add(call);
        gauges.countCalls(calls);
    }

    private List<TrafficChannel> channelsFor(CallSpec spec, boolean stranded) {
        return spec.endpoints().stream()
                .map(endpoint -> stranded ? deadEnd(endpoint) : channels.get(endpoint))
                .toList();
    }

    /** Returns a channel that is in no timeslot, and so stays idle. */
    private TrafficChannel deadEnd(Endpoint endpoint) {
        ChannelOptions options = new ChannelOptions(false, false, 0, ServiceOptions.DEFAULT);
        return new TrafficChannel(endpoint, options, channelMetrics, new ChannelMessages(), loop.executor());
    }

    void disconnect(Call call) {
        call.close();
        calls.remove(call);
        gauges.countCalls(calls);
    }

    LineChannels channels() {
        return channels;
    }

    /** Takes stock of what its tunnels now have. */
    private void regroup() {
        links = tunnels.stream().flatMap(OpenTunnel::links).toList();
        signalling.retain(
                tunnels.stream().flatMap(tunnel -> tunnel.lapd().stream()).collect(Collectors.toSet()));
        channels.gather(tunnels);
        Map<Tunnel, String> names = new LinkedHashMap<>();
        tunnels.forEach(tunnel -> tunnel.nameTunnels(names));
        watch.watch(names, channels.all());
        updateGauges();
    }

    /** Writes its {@link SavedLine}. */
    void save(ByteBuffer out) {
        tunnels.forEach(tunnel -> tunnel.save(out));
        channels.save(out);
        for (Call call : calls) {
            SavedLine.write(out, SavedLine.Kind.CALL, key(call), call::save);
            if (call.numbers().isShifted()) {
                SavedLine.write(out, SavedLine.Kind.FRAME_NUMBERS, key(call), call.numbers()::save);
            }
            MultiplexLeg multiplex = MultiplexLeg.of(call.session());
            if (multiplex != null) {
                SavedLine.write(out, SavedLine.Kind.MULTIPLEX, key(call), part -> multiplex.save(part, loop.now()));
            }
        }
        if (!inService) {
            SavedLine.write(out, SavedLine.Kind.OUT_OF_SERVICE, 0, part -> {});
        }
    }

    /** Goes on from what was saved so many nanoseconds ago. */
    void resume(SavedLine saved, long age) {
        saved.read(SavedLine.Kind.OUT_OF_SERVICE, 0, part -> setInService(false));
        tunnels.forEach(tunnel -> tunnel.resume(saved, loop.now() - age));
        channels.resume(saved);
        int frames = (int) (E1.frames(age) / E1.PERIOD) + 1;
        for (Call call : calls) {
            call.wake();
            saved.read(SavedLine.Kind.CALL, key(call), part -> call.resume(part, frames));
            saved.read(SavedLine.Kind.FRAME_NUMBERS, key(call), call.numbers()::resume);
            MultiplexLeg multiplex = MultiplexLeg.of(call.session());
            if (multiplex != null) {
                saved.read(SavedLine.Kind.MULTIPLEX, key(call), part -> multiplex.resume(part, loop.now() - age));
            }
        }
    }

    private static int key(Call call) {
        return (call.session().address().getPort() << 16)
                | SavedLine.key(call.spec().endpoint());
    }

    /** Lets time pass. Call it every 10 ms. */
    void tick(long now) {
        boolean up = false;
        for (Link link : links) {
            link.tick(now);
            up |= link.tunnel().state() == Tunnel.State.UP;
        }
        int left = ticksStillHeard;
        ticksStillHeard = up ? TICKS_HEARD : Math.max(0, left - 1);
        signalling.tick(now);
        watch.tick(now);
        // A few calls in every tick, so that no packet waits for them all.
        ticks = (ticks + 1) % TICKS_PER_GAUGES;
        for (int i = ticks % TICKS_PER_ROUND; i < calls.size(); i += TICKS_PER_ROUND) {
            if (calls.get(i).tick(now)) {
                gauges.sample(calls.get(i));
            }
        }
        if (ticks == 0) {
            watch.checkAlarms();
            updateGauges();
        }
    }

    /** Tells whether a tunnel has been up in the last half second. Safe from any thread. */
    boolean isHeard() {
        return ticksStillHeard > 0;
    }

    private void updateGauges() {
        gauges.countLine(links, channels.atTheirRates(), signalling);
        gauges.countService(inService);
        gauges.countCalls(calls);
    }

    @Nullable
    String name() {
        return tunnels.stream()
                .map(OpenTunnel::lineName)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** For whoever holds the gateway's lock. */
    LineMonitor monitor() {
        return monitor;
    }

    /** Whoever holds the gateway's lock may ask, since nothing else changes the answer. */
    List<WatchedTunnel> watchedTunnels() {
        return tunnels.stream().flatMap(OpenTunnel::watched).toList();
    }

    Status.LineState status() {
        List<Status.TunnelState> states =
                tunnels.stream().flatMap(tunnel -> tunnel.status().stream()).toList();
        long active = channels.all().stream()
                .filter(channel -> channel.state() != Supervision.State.IDLE)
                .count();
        return new Status.LineState(
                number,
                name(),
                inService,
                states,
                Status.SignallingState.of(signalling, loop.now()),
                (int) active,
                calls.size(),
                monitor.problems(),
                metrics.tally().snapshot());
    }
}
