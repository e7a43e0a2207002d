package org.traugw.gateway.load;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.call.CallSpec;
import org.traugw.gateway.call.MediaSpec;
import org.traugw.gateway.call.Mode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.service.CallId;
import org.traugw.gateway.service.CallInfo;
import org.traugw.gateway.service.Gateway;
import org.traugw.gateway.sim.FreePorts;
import org.traugw.gateway.sim.MgwLeg;
import org.traugw.gateway.sim.Samples;
import org.traugw.gateway.tunnel.E1;
import org.traugw.metrics.GatewayMetrics;

/** Runs calls through a gateway of its own, in memory and flat out, so that the first real ones meet compiled code. */
public final class Rehearsal {
    private static final String CONFIGURATION = """
            rtp: {ports: 1000-1999, rtcp: false}
            tunnels:
              - {line: 0, type: octoi, account: a, timeslots: [1-3], listen: '127.0.0.1:1'}
              - {line: 1, type: cesopsn, timeslots: [1], listen: '127.0.0.1:2', peer: '127.0.0.1:3'}
            """;
    private static final Codec[] CODECS = {Codec.AMR, Codec.EFR, Codec.AMR, Codec.FR};
    private static final int FIRST_MGW_PORT = 2000;
    private static final int MILLIS = 60_000;

    private final MemoryLoop loop;
    private final List<Site> sites = new ArrayList<>();
    private final List<LoadCall> calls = new ArrayList<>();
    private final List<MgwLeg> legs = new ArrayList<>();

    private Rehearsal(Loop real) {
        loop = new MemoryLoop(real);
    }

    /** Plays a minute of calls, or until told to stop, and returns how many frames arrived intact. */
    public static long run(BooleanSupplier stop) throws IOException {
        try (Transport transport = new Transport("rehearsal", 1);
                GatewayMetrics metrics = new GatewayMetrics()) {
            Loop real = transport.loops().get(0);
            return Loops.call(real, () -> new Rehearsal(real).play(metrics, stop));
        }
    }

    private long play(GatewayMetrics metrics, BooleanSupplier stop) throws IOException {
        Config config = ConfigFile.parse(CONFIGURATION);
        try (Gateway gateway = new Gateway(config, List.of(loop), metrics)) {
            gateway.apply(config);
            for (TunnelConfig tunnel : config.tunnels()) {
                setUp(gateway, tunnel);
            }
            for (long milli = 0; milli < MILLIS && !stop.getAsBoolean(); milli++) {
                for (Site site : sites) {
                    site.tick(milli, loop.now());
                }
                for (int i = (int) (milli % Pacer.PERIOD); i < legs.size(); i += Pacer.PERIOD) {
                    legs.get(i).tick();
                }
                loop.deliver();
            }
        }
        return calls.stream()
                .mapToLong(call -> call.uplink.intact() + call.downlink.intact())
                .sum();
    }

    private void setUp(Gateway gateway, TunnelConfig tunnel) throws IOException {
        Site site = new Site(tunnel.line(), tunnel.bts(), FreePorts.LOOPBACK, loop);
        sites.add(site);
        for (Endpoint endpoint : Load.endpoints(tunnel, Rate.KBIT_16)) {
            int index = calls.size();
            Codec codec = CODECS[index % CODECS.length];
            LoadCall call = new LoadCall(endpoint, Samples.of(codec), 37 * index % E1.PERIOD, nanos -> {});
            InetSocketAddress mgw = FreePorts.at(FIRST_MGW_PORT + 2 * index);
            MgwLeg leg = new MgwLeg(loop, mgw, codec, PayloadFormat.STANDARD, call.mgw);
            MediaSpec media = new MediaSpec(codec, PayloadFormat.STANDARD, null, ServiceOptions.DEFAULT);
            CallSpec spec = new CallSpec(List.of(endpoint), media, mgw, Mode.SENDRECV);
            leg.session()
                    .setPeer(gateway.calls()
                            .create(spec, CallInfo.Origin.API, CallId.NONE, false)
                            .address());
            site.timeslot(endpoint.timeslot()).activate(call.ccu);
            call.speak(MILLIS);
            calls.add(call);
            legs.add(leg);
        }
    }
}
