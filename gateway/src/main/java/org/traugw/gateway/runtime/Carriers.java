package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.mux.Multiplexer;
import org.traugw.gateway.media.mux.SharedPorts;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.media.osmux.OsmuxPorts;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.runtime.Refusal.Reason;
import org.traugw.metrics.GatewayMetrics;

/** The formats in which calls may share datagrams, with their ports. Guarded by the gateway's lock. */
final class Carriers implements AutoCloseable {
    private final List<SharedPorts> formats = new ArrayList<>();
    private final @Nullable Multiplexer multiplexer;
    private final @Nullable OsmuxPorts osmux;

    Carriers(Config config, GatewayMetrics metrics) {
        multiplexer = multiplexer(config, metrics);
        if (multiplexer != null) {
            formats.add(multiplexer.ports());
        }
        osmux = osmux(config, metrics);
        if (osmux != null) {
            formats.add(osmux.ports());
        }
    }

    private static @Nullable OsmuxPorts osmux(Config config, GatewayMetrics metrics) {
        Config.Osmux wanted = config.rtp().osmux();
        return wanted == null
                ? null
                : new OsmuxPorts(
                        new InetSocketAddress(PortPool.localAddress(config), wanted.port()),
                        wanted.batchFactor(),
                        metrics);
    }

    private static @Nullable Multiplexer multiplexer(Config config, GatewayMetrics metrics) {
        Config.Multiplex wanted = config.rtp().multiplex();
        return wanted == null
                ? null
                : new Multiplexer(
                        new InetSocketAddress(PortPool.localAddress(config), wanted.port()),
                        wanted.compression(),
                        metrics);
    }

    /** Returns the ports of Osmux, or refuses the call that needs them. */
    private OsmuxPorts requireOsmux() {
        if (osmux == null) {
            throw new Refusal(Reason.NO_RESOURCES, "Osmux needs rtp.osmux in the configuration");
        }
        return osmux;
    }

    /** Returns a new call with the Osmux circuit that it is to have on a loop, if it asks for one. */
    CallSpec withCircuit(CallSpec spec, Loop loop) {
        if (spec.osmux() == null) {
            return spec;
        }
        OsmuxIds ids = requireOsmux().choose(loop, spec.osmux().remoteCircuit());
        if (ids == null) {
            throw new Refusal(Reason.NO_RESOURCES, "all 256 Osmux circuits of this line's loop are in use");
        }
        return spec.over(ids);
    }

    boolean isFree(OsmuxIds ids) {
        return requireOsmux().isFree(ids);
    }

    /** Puts a new call on its Osmux circuit, or else has it offer to multiplex if we do. Call it on the call's loop. */
    void attach(Call call) {
        OsmuxIds ids = call.spec().osmux();
        if (ids != null) {
            requireOsmux().carry(call.session(), ids);
        } else if (multiplexer != null) {
            multiplexer.carry(call.session());
        }
    }

    /** Gives every loop its ports. */
    void open(List<Loop> loops, int dscp) throws IOException {
        for (SharedPorts ports : formats) {
            ports.open(loops, dscp);
        }
    }

    @Override
    public void close() {
        formats.forEach(SharedPorts::close);
    }
}
