package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.LabelPorts;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.MgwLeg;
import org.traugw.gateway.tools.sim.OsmuxMgw;
import org.traugw.gateway.tools.sim.Samples;

/** Plays the base stations, the BSC and the MGW of a gateway's configuration, on one thread. */
public final class Load implements AutoCloseable {
    /**
     * What has happened so far.
     *
     * @param delays of uplink frames, in microseconds
     */
    public record Result(
            long uplinkSent,
            long uplinkIntact,
            long downlinkSent,
            long downlinkIntact,
            long invalid,
            Histogram delays) {
        public long lost() {
            return uplinkSent - uplinkIntact + downlinkSent - downlinkIntact;
        }
    }

    /** A call that is up: its two ends, and what the MGW does every 20 ms. */
    private record Running(CallAgent.Connection connection, Ccu ccu, RtpSession session, Runnable tick) {}

    private final Config config;
    private final BiFunction<Integer, Loop, Loop> network;
    private final Transport transport;
    private final Loop loop;
    private final CallAgent agent;
    private final Map<Endpoint, Site<BtsTimeslot>> siteOf = new HashMap<>();
    private final Map<Endpoint, Running> running = new LinkedHashMap<>();
    private final Map<Map.Entry<Codec, Rate>, List<TrafficFrame>> samples = new HashMap<>();
    private final Pacer pacer;
    private @Nullable OsmuxMgw osmux;
    private int started;
    private long refusedInEndedCalls;
    private @Nullable MultiplexingMgw multiplexing;

    // On the loop
    private final LabelPorts labelPorts = new LabelPorts(() -> false, drop -> {});
    private final List<Site<BtsTimeslot>> sites = new ArrayList<>();
    private final List<LoadCall> calls = new ArrayList<>();
    private final Set<LoadCall> connected = new LinkedHashSet<>();
    private final Histogram delays = new Histogram(3);

    /** For each millisecond of a frame, the calls whose MGW sends in it. */
    private final List<List<Running>> turns =
            Stream.<List<Running>>generate(ArrayList::new).limit(Pacer.PERIOD).toList();

    public Load(Config config) throws IOException {
        this(config, (line, plain) -> plain);
    }

    /** Takes what gives each line, by its number, the loop to bind its sockets on. */
    public Load(Config config, BiFunction<Integer, Loop, Loop> network) throws IOException {
        if (config.mgcp() == null) {
            throw new InputException("the configuration needs 'mgcp', over which the calls are set up");
        }
        this.config = config;
        this.network = network;
        agent = new CallAgent(Addresses.concrete(config.mgcp().listen()));
        transport = new Transport("load", 1, config.process().ioUring());
        loop = transport.loops().get(0);
        pacer = new Pacer(loop, this::tick);
    }

    /** Returns the sub-slots that calls can be put on, in the order of the configuration. */
    public static List<Endpoint> endpoints(Config config, Rate rate) {
        List<Endpoint> fixed = config.calls().stream()
                .flatMap(call -> call.spec().endpoints().stream())
                .toList();
        return config.tunnels().stream()
                .filter(tunnel -> Site.canPlay(tunnel.bts()))
                .flatMap(tunnel -> endpoints(tunnel, rate).stream())
                .filter(endpoint -> fixed.stream().noneMatch(endpoint::overlaps))
                .toList();
    }

    static List<Endpoint> endpoints(TunnelConfig tunnel, Rate rate) {
        return tunnel.endpoints().stream()
                .filter(endpoint -> endpoint.subSlot().rate() == rate)
                .toList();
    }

    /** Brings up the tunnels of some endpoints, with all their sub-slots idle. */
    public void connect(List<Endpoint> endpoints) throws IOException, InterruptedException {
        Set<Endpoint> wanted = new HashSet<>(endpoints);
        wanted.removeAll(siteOf.keySet());
        for (TunnelConfig tunnel : config.tunnels()) {
            if (tunnel.endpoints().stream().anyMatch(wanted::contains)) {
                Loop own = network.apply(tunnel.line(), loop);
                Site<BtsTimeslot> site = Loops.call(
                        loop,
                        () -> new Site<>(tunnel, number -> new BtsTimeslot(), agent.localAddress(), own, labelPorts));
                tunnel.endpoints().forEach(endpoint -> siteOf.put(endpoint, site));
                Loops.run(loop, () -> sites.add(site));
            }
        }
        Site.awaitUp(loop, sites);
    }

    /**
     * Has the MGW offer to multiplex on the checked calls that are set up from now on. Those of a line with a network
     * of its own stay plain.
     */
    public void multiplex() throws IOException {
        if (config.rtp().multiplex() == null) {
            throw new InputException("the configuration needs 'rtp.multiplex' for multiplexed calls");
        }
        InetSocketAddress port = new InetSocketAddress(agent.localAddress(), FreePorts.block(agent.localAddress(), 1));
        multiplexing = new MultiplexingMgw(loop, port);
    }

    /** Returns how many of the calls that are up are multiplexed in both directions. */
    public long multiplexedCalls() {
        return multiplexing == null ? 0 : Loops.get(loop, multiplexing::agreed);
    }

    /** Returns the usual sample for a call. */
    public List<TrafficFrame> sample(Endpoint endpoint, Codec codec) {
        return samples.computeIfAbsent(
                Map.entry(codec, endpoint.subSlot().rate()), key -> Samples.continuous(codec, key.getValue()));
    }

    /** Activates a connected sub-slot and sets up its call, which is silent until {@link #speak}. */
    public void call(Endpoint endpoint, Codec codec) throws IOException {
        call(endpoint, sample(endpoint, codec), PayloadFormat.STANDARD, 0);
    }

    /** Sets up a call whose ends say so many frames, once time alignment has had a second to settle. */
    public void call(Endpoint endpoint, List<TrafficFrame> sample, PayloadFormat format, long frames)
            throws IOException {
        call(endpoint, sample, format, frames, 0);
    }

    /** Sets up such a call with an MGW that has {@linkplain MgwLeg#setSendJitter send jitter}. */
    public void call(Endpoint endpoint, List<TrafficFrame> sample, PayloadFormat format, long frames, int jitterMillis)
            throws IOException {
        Codec codec = sample.get(0).codec();
        LoadCall call = nextCall(endpoint, Samples.carriedAs(format, sample));
        Loop own = network.apply(endpoint.line(), loop);
        MultiplexingMgw shared = own.equals(loop) ? multiplexing : null;
        MgwLeg leg = Loops.call(loop, () -> MgwLeg.onFreePorts(own, agent.localAddress(), codec, format, call.mgw));
        Loops.run(loop, () -> leg.setSendJitter(jitterMillis));
        if (shared != null) {
            Loops.run(loop, () -> shared.add(leg));
        }
        start(new Running(
                agent.create(endpoint, codec, format, leg.session().address()), call.ccu, leg.session(), leg::tick));
        follow(call, frames);
    }

    /** Sets up an AMR call over Osmux, whose MGW has the gateway's batch factor. It is silent until {@link #speak}. */
    public void osmuxCall(Endpoint endpoint) throws IOException {
        Config.Osmux wanted = config.rtp().osmux();
        if (wanted == null) {
            throw new InputException("the configuration needs 'rtp.osmux' for calls over Osmux");
        }
        InetAddress host = agent.localAddress();
        if (osmux == null || osmux.isFull()) {
            osmux = new OsmuxMgw(loop, new InetSocketAddress(host, FreePorts.block(host, 1)), wanted.batchFactor());
        }
        OsmuxMgw mgw = osmux;
        LoadCall call = nextCall(endpoint, sample(endpoint, Codec.AMR));
        OsmuxMgw.Circuit circuit = Loops.call(loop, () -> mgw.open(new InetSocketAddress(host, 0), call.mgw));
        CallAgent.Connection connection =
                agent.createOverOsmux(endpoint, mgw.address(), circuit.ids().circuit());
        Loops.run(loop, () -> circuit.connect(connection.address(), Objects.requireNonNull(connection.circuit())));
        start(new Running(connection, call.ccu, circuit.leg().session(), circuit.leg()::tick));
        follow(call, 0);
    }

    private LoadCall nextCall(Endpoint endpoint, List<TrafficFrame> sample) {
        LoadCall call = new LoadCall(endpoint, sample, phase(), nanos -> delays.recordValue(nanos / 1000));
        // Data starts with a whole RLP frame.
        long skipped = sample.get(0).codec().isSpeech() ? started : 2L * started;
        call.uplink.skip(7 * skipped);
        call.downlink.skip(11 * skipped);
        return call;
    }

    private void follow(LoadCall call, long frames) {
        Loops.run(loop, () -> {
            calls.add(call);
            connected.add(call);
            if (frames > 0) {
                loop.executor().schedule(() -> call.speak(frames), 1, TimeUnit.SECONDS);
            }
        });
    }

    /** Sets up a call in A-law, as a background for the others. Its frames are neither checked nor counted. */
    public void transcodedCall(Endpoint endpoint, List<TrafficFrame> uplink, byte[] downlink) throws IOException {
        transcodedCall(endpoint, uplink, downlink, PayloadFormat.PCMA);
    }

    /** Sets up such a call in any format of G.711. */
    public void transcodedCall(Endpoint endpoint, List<TrafficFrame> uplink, byte[] downlink, PayloadFormat format)
            throws IOException {
        InetSocketAddress local = new InetSocketAddress(agent.localAddress(), 0);
        PcmCall call = Loops.call(loop, () -> new PcmCall(endpoint, uplink, downlink, format, phase(), loop, local));
        start(new Running(
                agent.create(endpoint, uplink.get(0).codec(), format, call.session.address()),
                call.ccu,
                call.session,
                call::tick));
    }

    /** Spreads the calls evenly over the steps of a frame. */
    private int phase() {
        return started * 61 % E1.PERIOD;
    }

    private void start(Running call) {
        running.put(call.connection.endpoint(), call);
        List<Running> turn = turns.get(started++ % Pacer.PERIOD);
        Loops.run(loop, () -> {
            call.session.setPeer(call.connection.address());
            timeslot(call).activate(call.ccu);
            turn.add(call);
        });
    }

    /** Ends a call, and lets its sub-slot go idle. What it has carried stays in the result. */
    public void release(Endpoint endpoint) throws IOException {
        Running call = Objects.requireNonNull(running.remove(endpoint));
        agent.delete(call.connection);
        Loops.run(loop, () -> {
            timeslot(call).release(call.ccu);
            refusedInEndedCalls += call.ccu.refusedFrames();
            turns.forEach(turn -> turn.remove(call));
            connected.removeIf(other -> other.endpoint.equals(endpoint));
            call.session.close();
        });
    }

    private BtsTimeslot timeslot(Running call) {
        Endpoint endpoint = call.connection.endpoint();
        return Objects.requireNonNull(siteOf.get(endpoint)).timeslot(endpoint.timeslot());
    }

    /** Returns how many frames the BTSs have refused in the calls that have ended, transcoded ones too. */
    public long refusedInEndedCalls() {
        return Loops.get(loop, () -> refusedInEndedCalls);
    }

    /** Has both ends of every call say so many more frames. */
    public void speak(long frames) {
        Loops.run(loop, () -> connected.forEach(call -> call.speak(frames)));
    }

    /** Fills the uplink of each tunnel's first signalling timeslot with frames of this length, or with 0 lets it idle. */
    public void signal(int length) {
        Loops.run(loop, () -> sites.forEach(site -> site.signal(length)));
    }

    private void tick(long milli) {
        long now = loop.now();
        for (Site<BtsTimeslot> site : sites) {
            site.tick(milli, now);
        }
        for (Running call : turns.get((int) (milli % Pacer.PERIOD))) {
            call.tick.run();
            call.session.tick(now);
        }
    }

    public boolean isSpeaking() {
        return Loops.get(
                loop, () -> connected.stream().anyMatch(call -> call.uplink.isPlaying() || call.downlink.isPlaying()));
    }

    /** Returns by how many milliseconds the generator is behind its clock. */
    public long lag() {
        return pacer.lag();
    }

    public Result result() {
        return Loops.get(
                loop,
                () -> new Result(
                        sum(call -> call.uplink.sent()),
                        sum(call -> call.uplink.intact()),
                        sum(call -> call.downlink.sent()),
                        sum(call -> call.downlink.intact()),
                        sum(call -> call.ccu.invalidFrames() + call.ccu.refusedFrames() + call.uplink.foreign()),
                        delays.copy()));
    }

    /** Stops speaking, waits for what is under way, and returns the totals. */
    public Result finish() throws InterruptedException {
        speak(0);
        // Longer than the longest jitter buffer.
        for (long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(2);
                System.nanoTime() - end < 0 && result().lost() > 0; ) {
            Thread.sleep(50);
        }
        return result();
    }

    /** Returns the longest gap in the speech of any call, in either direction, since the last time that it was asked. */
    public Duration takeLongestGap() {
        return Duration.ofNanos(Loops.get(
                loop,
                () -> connected.stream()
                        .mapToLong(LoadCall::takeLongestGap)
                        .max()
                        .orElse(0)));
    }

    /** Returns how many frames have been lost so far, in both directions, leaving out those that may still be under way. */
    public long missedFrames() {
        return Loops.get(loop, () -> sum(call -> call.uplink.missed() + call.downlink.missed()));
    }

    /** Returns how many of the calls that are up a real BTS would by now have released. */
    public long failedCalls() {
        return Loops.get(
                loop,
                () -> connected.stream().filter(call -> call.ccu.hasFailed()).count());
    }

    /** Forgets the delays so far. */
    public void resetDelays() {
        Loops.run(loop, delays::reset);
    }

    private long sum(ToLongFunction<LoadCall> figure) {
        return calls.stream().mapToLong(figure).sum();
    }

    /** Releases the calls. */
    @Override
    public void close() throws IOException {
        try (agent;
                transport) {
            for (Running call : running.values()) {
                agent.delete(call.connection);
            }
            pacer.stop();
        } finally {
            if (multiplexing != null) {
                multiplexing.close();
            }
        }
    }
}
