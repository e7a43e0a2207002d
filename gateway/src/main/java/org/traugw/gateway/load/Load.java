package org.traugw.gateway.load;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.rtp.RtpSession;
import org.traugw.gateway.sim.MgwLeg;
import org.traugw.gateway.sim.Samples;
import org.traugw.gateway.text.InputException;
import org.traugw.metrics.Tally;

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

    private static final long LOGIN_MILLIS = 8000;

    private final Config config;
    private final Transport transport = new Transport("load", 1);
    private final Loop loop = transport.loops().get(0);
    private final CallAgent agent;
    private final Map<TunnelConfig, Site> sites = new LinkedHashMap<>();
    private final Map<Endpoint, Site> siteOf = new HashMap<>();
    private final List<CallAgent.Connection> connections = new ArrayList<>();
    private final Map<Map.Entry<Codec, Rate>, List<TrafficFrame>> samples = new HashMap<>();
    private final Pacer pacer;

    // On the loop
    private final List<Site> running = new ArrayList<>();
    private final List<LoadCall> calls = new ArrayList<>();
    private final List<MgwLeg> legs = new ArrayList<>();
    private final List<PcmCall> transcoded = new ArrayList<>();
    private final Histogram delays = new Histogram(3);

    public Load(Config config) throws IOException {
        if (config.mgcp() == null) {
            transport.close();
            throw new InputException("the configuration needs 'mgcp', over which the calls are set up");
        }
        this.config = config;
        agent = new CallAgent(Addresses.concrete(config.mgcp().listen()));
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
        Set<Endpoint> wanted = Set.copyOf(endpoints);
        for (TunnelConfig tunnel : config.tunnels()) {
            if (!sites.containsKey(tunnel) && tunnel.endpoints().stream().anyMatch(wanted::contains)) {
                Site site = Loops.call(loop, () -> new Site(tunnel.bts(), agent.localAddress(), loop));
                sites.put(tunnel, site);
                tunnel.endpoints().forEach(endpoint -> siteOf.put(endpoint, site));
                Loops.run(loop, () -> running.add(site));
            }
        }
        for (long waited = 0; !Loops.get(loop, () -> running.stream().allMatch(Site::isUp)); waited += 10) {
            if (waited > LOGIN_MILLIS) {
                throw new IOException("a tunnel gets no answer; is the gateway running, with this configuration?");
            }
            Thread.sleep(10);
        }
    }

    /** Activates a connected sub-slot and sets up its call, which is silent until {@link #speak}. */
    public void call(Endpoint endpoint, Codec codec) throws IOException {
        call(endpoint, codec, PayloadFormat.STANDARD, 0);
    }

    /** Sets up a call whose ends say so many frames, once time alignment has had a second to settle. */
    public void call(Endpoint endpoint, Codec codec, PayloadFormat format, long frames) throws IOException {
        Site site = Objects.requireNonNull(siteOf.get(endpoint));
        List<TrafficFrame> sample = samples.computeIfAbsent(
                Map.entry(codec, endpoint.subSlot().rate()), key -> Samples.continuous(codec, key.getValue()));
        // At phases, and places in the sample, that are spread evenly.
        int index = connections.size();
        LoadCall call = new LoadCall(endpoint, sample, index * 61 % 160, nanos -> delays.recordValue(nanos / 1000));
        call.uplink.skip(7L * index);
        call.downlink.skip(11L * index);

        MgwLeg leg = Loops.call(loop, () -> MgwLeg.onFreePorts(loop, agent.localAddress(), codec, format, call.mgw));
        CallAgent.Connection connection =
                agent.create(endpoint, codec, format, leg.session().address());
        connections.add(connection);
        Loops.run(loop, () -> {
            leg.session().setPeer(connection.address());
            site.timeslot(endpoint.timeslot()).activate(call.ccu);
            calls.add(call);
            legs.add(leg);
            if (frames > 0) {
                loop.executor().schedule(() -> call.speak(frames), 1, TimeUnit.SECONDS);
            }
        });
    }

    /** Sets up a call in A-law, as a background for the others. Its frames are neither checked nor counted. */
    public void transcodedCall(Endpoint endpoint, List<TrafficFrame> uplink, byte[] downlink) throws IOException {
        InetSocketAddress local = new InetSocketAddress(agent.localAddress(), 0);
        RtpSession session = Loops.call(loop, () -> new RtpSession(loop, local, 0, new Tally(), packet -> true));
        PcmCall call = new PcmCall(endpoint, uplink, downlink, connections.size() * 61 % 160, session);
        CallAgent.Connection connection =
                agent.create(endpoint, uplink.get(0).codec(), PayloadFormat.PCMA, session.address());
        connections.add(connection);
        Loops.run(loop, () -> {
            session.setPeer(connection.address());
            Objects.requireNonNull(siteOf.get(endpoint))
                    .timeslot(endpoint.timeslot())
                    .activate(call.ccu);
            transcoded.add(call);
        });
    }

    /** Has both ends of every call say so many more frames. */
    public void speak(long frames) {
        Loops.run(loop, () -> calls.forEach(call -> call.speak(frames)));
    }

    private void tick(long milli) {
        long now = loop.now();
        for (int i = 0; i < running.size(); i++) {
            running.get(i).tick(milli, now);
        }
        for (int i = (int) (milli % Pacer.PERIOD); i < legs.size(); i += Pacer.PERIOD) {
            legs.get(i).tick();
            legs.get(i).session().tick(now);
        }
        for (int i = (int) (milli % Pacer.PERIOD); i < transcoded.size(); i += Pacer.PERIOD) {
            transcoded.get(i).tick();
        }
    }

    public boolean isSpeaking() {
        return Loops.get(
                loop, () -> calls.stream().anyMatch(call -> call.uplink.isPlaying() || call.downlink.isPlaying()));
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
                        sum(call -> call.ccu.invalidFrames() + call.uplink.foreign()),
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
            for (CallAgent.Connection connection : connections) {
                agent.delete(connection);
            }
            pacer.stop();
        }
    }
}
