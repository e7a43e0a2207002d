package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.LabelPorts;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.Redundancy;
import org.traugw.gateway.media.Subcircuits;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.runtime.CallId;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.IwfLeg;
import org.traugw.gateway.tools.sim.MgwLeg;
import org.traugw.gateway.tools.sim.OsmuxMgw;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.wire.Hdlc;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.GatewayMetrics;

/** A gateway with its sites and its MGW, all in memory and on a clock that runs flat out. It reaches no peer and no metric. */
final class MemoryNetwork implements AutoCloseable {
    private static final int FIRST_MGW_PORT = 2000;
    private static final int MGW_MULTIPLEX_PORT = 996;
    private static final int MGW_OSMUX_PORT = 992;

    final MemoryLoop loop = new MemoryLoop();
    final Gateway gateway;

    private final GatewayMetrics metrics = new GatewayMetrics();
    private final Map<Endpoint, Site<BtsTimeslot>> siteOf = new HashMap<>();
    private final List<Site<BtsTimeslot>> sites = new ArrayList<>();
    /** What each call's MGW does every 20 ms. */
    private final List<Runnable> legs = new ArrayList<>();

    private final List<RtpSession> sessions = new ArrayList<>();
    private final @Nullable MultiplexingMgw multiplexing;
    private long milli;

    MemoryNetwork(Config config) throws IOException {
        Workers.Worker inline = job -> {
            job.run();
            return true;
        };
        gateway = new Gateway(config, List.of(loop), () -> inline, metrics);
        gateway.apply(config);
        multiplexing =
                config.rtp().multiplex() == null ? null : new MultiplexingMgw(loop, FreePorts.at(MGW_MULTIPLEX_PORT));
        LabelPorts labelPorts = new LabelPorts(() -> false, drop -> {});
        for (TunnelConfig tunnel : config.tunnels()) {
            Site<BtsTimeslot> site =
                    new Site<>(tunnel, number -> new BtsTimeslot(), FreePorts.LOOPBACK, loop, labelPorts);
            tunnel.endpoints().forEach(endpoint -> siteOf.put(endpoint, site));
            site.signal(Hdlc.MIN_FRAME);
            sites.add(site);
        }
    }

    /** Sets up a call whose ends say a sample for as long as it lasts. Its MGW takes up an offer to multiplex. */
    LoadCall call(Endpoint endpoint, List<TrafficFrame> sample, PayloadFormat format) throws IOException {
        LoadCall call = new LoadCall(endpoint, Samples.carriedAs(format, sample), phase(), nanos -> {});
        MgwLeg leg = new MgwLeg(loop, nextMgwPort(), sample.get(0).codec(), format, call.mgw);
        if (multiplexing != null) {
            multiplexing.add(leg);
        }
        connect(endpoint, media(sample.get(0).codec(), format), call.ccu, leg.session(), leg::tick);
        call.speak(Integer.MAX_VALUE);
        return call;
    }

    /** Sets up such a call over Osmux. There can be only one. */
    LoadCall osmuxCall(Endpoint endpoint, List<TrafficFrame> sample) throws IOException {
        LoadCall call = new LoadCall(endpoint, sample, phase(), nanos -> {});
        OsmuxMgw mgw = new OsmuxMgw(loop, FreePorts.at(MGW_OSMUX_PORT), 2);
        OsmuxMgw.Circuit circuit = mgw.open(nextMgwPort(), call.mgw);
        sessions.add(circuit.leg().session());
        MediaSpec media = media(Codec.AMR, PayloadFormat.STANDARD);
        CallSpec spec = new CallSpec(List.of(endpoint), media, mgw.address(), ConnectionMode.SENDRECV)
                .over(OsmuxIds.toward(circuit.ids().circuit()));
        CallInfo info = gateway.calls().create(spec, CallInfo.Origin.API, CallId.NONE, false);
        circuit.connect(
                info.announced(), Objects.requireNonNull(info.spec().osmux()).circuit());
        timeslot(endpoint).activate(call.ccu);
        legs.add(circuit.leg()::tick);
        call.speak(Integer.MAX_VALUE);
        return call;
    }

    void transcodedCall(Endpoint endpoint, List<TrafficFrame> sample, PayloadFormat format) throws IOException {
        PcmCall call = new PcmCall(endpoint, sample, new byte[RtpPacket.FRAME], format, phase(), loop, nextMgwPort());
        connect(endpoint, media(sample.get(0).codec(), format), call.ccu, call.session, call::tick);
    }

    /** Sets up a data call with redundancy, which gains a second sub-slot at once. */
    void multislotCall(Endpoint first, Endpoint second, List<TrafficFrame> sample) throws IOException {
        Codec codec = sample.get(0).codec();
        Redundancy redundancy = new Redundancy(Redundancy.MAX_LEVEL, PayloadTypes.REDUNDANT_DATA);
        IwfLeg leg = new IwfLeg(loop, nextMgwPort(), redundancy);
        LoadCall one = new LoadCall(first, sample, phase(), nanos -> {});
        LoadCall other = new LoadCall(second, sample, phase(), nanos -> {});
        leg.add(0, codec, one.mgw);
        leg.add(1, codec, other.mgw);
        MediaSpec media = media(codec, PayloadFormat.STANDARD).withRedundancy(redundancy);
        CallInfo call = connect(first, media, one.ccu, leg.session(), leg::tick);
        gateway.calls().regroup(call.id(), call.spec().on(List.of(first, second), Subcircuits.lowest(2)));
        timeslot(second).activate(other.ccu);
        one.speak(Integer.MAX_VALUE);
        other.speak(Integer.MAX_VALUE);
    }

    private static MediaSpec media(Codec codec, PayloadFormat format) {
        return new MediaSpec(codec, format, null, ServiceOptions.DEFAULT);
    }

    private int phase() {
        return 37 * legs.size() % E1.PERIOD;
    }

    private InetSocketAddress nextMgwPort() {
        return FreePorts.at(FIRST_MGW_PORT + 2 * legs.size());
    }

    private CallInfo connect(Endpoint endpoint, MediaSpec media, Ccu ccu, RtpSession mgw, Runnable tick)
            throws IOException {
        mgw.openRtcp();
        sessions.add(mgw);
        CallSpec spec = new CallSpec(List.of(endpoint), media, mgw.address(), ConnectionMode.SENDRECV);
        CallInfo call = gateway.calls().create(spec, CallInfo.Origin.API, CallId.NONE, false);
        mgw.setPeer(call.address());
        timeslot(endpoint).activate(ccu);
        legs.add(tick);
        return call;
    }

    BtsTimeslot timeslot(Endpoint endpoint) {
        return Objects.requireNonNull(siteOf.get(endpoint)).timeslot(endpoint.timeslot());
    }

    /** Has the sites and the MGW send the next millisecond. It arrives when the loop advances. */
    void send() {
        for (Site<BtsTimeslot> site : sites) {
            site.tick(milli, loop.now());
        }
        for (int i = (int) (milli++ % Pacer.PERIOD); i < legs.size(); i += Pacer.PERIOD) {
            legs.get(i).run();
        }
    }

    void run(int millis) {
        for (int i = 0; i < millis; i++) {
            send();
            loop.advance();
        }
    }

    @Override
    public void close() {
        // The MGW says goodbye first, so that the gateway reads RTCP too.
        sessions.forEach(RtpSession::close);
        loop.advance();
        gateway.close();
        if (multiplexing != null) {
            multiplexing.close();
        }
        metrics.close();
    }
}
