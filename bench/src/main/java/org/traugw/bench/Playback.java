package org.traugw.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.LabelPorts;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.tools.load.CallAgent;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.load.Pacer;
import org.traugw.gateway.tools.load.Site;
import org.traugw.gateway.tools.sim.FreePorts;

/**
 * A generator of two-way AMR calls that is light enough not to be what is measured. Unlike {@link Load}, it simulates no BTS:
 * the uplink is a {@link Recording}, and the downlink is kept and checked afterwards. So it orders no time alignment.
 */
final class Playback implements AutoCloseable {
    /** The frames of both directions that were sent, and those of them that did not arrive intact. */
    record Frames(long sent, long lost) {}

    private static final int ARRIVAL_MILLIS = 5;

    /** Longer than the longest jitter buffer. */
    private static final int DRAINING_MILLIS = 700;

    private final Transport transport = new Transport("playback", 1, true);
    private final Loop loop = transport.loops().get(0);
    private final DownlinkSpool spool = new DownlinkSpool(Bench.file("downlink.bin"));
    private final CallAgent agent;
    private final List<Endpoint> endpoints;
    private final List<CallAgent.Connection> connections = new ArrayList<>();
    private final PlaybackMgw mgw;
    private final Pacer pacer;

    // On the loop
    private final Map<Integer, Site<PlaybackTimeslot>> sites = new HashMap<>();
    private final List<PlaybackCall> calls = new ArrayList<>();
    private final Histogram delays = new Histogram(3);

    /** For each millisecond of a frame, the calls whose MGW sends in it. */
    private final List<List<PlaybackMgw.Leg>> turns = Stream.<List<PlaybackMgw.Leg>>generate(ArrayList::new)
            .limit(Pacer.PERIOD)
            .toList();

    /** Brings up the tunnels, with their sub-slots idle. It multiplexes if the gateway does. */
    Playback(Config config, int calls) throws IOException, InterruptedException {
        agent = new CallAgent(Objects.requireNonNull(config.mgcp()).listen());
        endpoints = Load.endpoints(config, Rate.KBIT_16).subList(0, calls);
        Config.Multiplex multiplex = config.rtp().multiplex();
        mgw = Loops.call(loop, () -> new PlaybackMgw(loop, calls, multiplex == null ? 0 : multiplex.port()));
        byte[] recording = Recording.of(Codec.AMR, Rate.KBIT_16);
        LabelPorts labels = new LabelPorts(() -> false, drop -> {});
        for (TunnelConfig tunnel :
                config.tunnels().subList(0, endpoints.get(calls - 1).line() + 1)) {
            Site<PlaybackTimeslot> site = Loops.call(
                    loop,
                    () -> new Site<>(
                            tunnel,
                            number -> new PlaybackTimeslot(recording, tunnel.line() * 31 + number, spool),
                            FreePorts.LOOPBACK,
                            loop,
                            labels));
            sites.put(tunnel.line(), site);
        }
        pacer = new Pacer(loop, this::tick);
        Site.awaitUp(loop, sites.values());
    }

    /** Has the calls arrive one by one, each talking at once. */
    void arriveInTurn() throws IOException, InterruptedException {
        for (int i = 0; i < endpoints.size(); i++) {
            PlaybackMgw.Leg leg = connect(i);
            Loops.run(loop, () -> begin(leg));
            Thread.sleep(ARRIVAL_MILLIS);
        }
    }

    /** Sets up all the calls, and then has their channels come up in the same instant. */
    void arriveAtOnce() throws IOException {
        List<PlaybackMgw.Leg> connected = new ArrayList<>();
        for (int i = 0; i < endpoints.size(); i++) {
            connected.add(connect(i));
        }
        Loops.run(loop, () -> connected.forEach(this::begin));
    }

    private PlaybackMgw.Leg connect(int index) throws IOException {
        Endpoint endpoint = endpoints.get(index);
        CallAgent.Connection connection = agent.create(endpoint, Codec.AMR, PayloadFormat.STANDARD, mgw.address(index));
        connections.add(connection);
        return Loops.call(loop, () -> mgw.open(index, new PlaybackCall(endpoint, delays), connection.address()));
    }

    private void begin(PlaybackMgw.Leg leg) {
        PlaybackCall call = leg.call;
        Objects.requireNonNull(sites.get(call.endpoint.line()))
                .timeslot(call.endpoint.timeslot())
                .play(call);
        turns.get(calls.size() % Pacer.PERIOD).add(leg);
        calls.add(call);
    }

    private void tick(long milli) {
        long now = loop.now();
        for (Site<PlaybackTimeslot> site : sites.values()) {
            site.tick(milli, now);
        }
        turns.get((int) (milli % Pacer.PERIOD)).forEach(PlaybackMgw.Leg::send);
        mgw.flush();
    }

    /** Returns the delays of the uplink frames since it was last asked, in microseconds. */
    Histogram takeDelays() {
        return Loops.get(loop, () -> {
            Histogram taken = delays.copy();
            delays.reset();
            return taken;
        });
    }

    /** Returns the octets in IP packets that the uplink's RTP has taken, for each frame. */
    double octetsPerFrame() {
        return Loops.get(loop, mgw::octetsPerFrame);
    }

    /** Stops speaking, waits for what is under way, and checks the downlink. */
    Frames finish() throws IOException, InterruptedException {
        Loops.run(loop, () -> calls.forEach(PlaybackCall::stop));
        Thread.sleep(DRAINING_MILLIS);
        pacer.stop();
        transport.close();
        spool.check();
        return new Frames(
                calls.stream().mapToLong(PlaybackCall::sent).sum(),
                calls.stream().mapToLong(PlaybackCall::lost).sum());
    }

    @Override
    public void close() throws IOException {
        try (agent;
                spool;
                transport) {
            for (CallAgent.Connection connection : connections) {
                agent.delete(connection);
            }
        }
    }
}
