package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.mux.SharedPorts;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.media.osmux.OsmuxPorts;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.runtime.Refusal.Reason;
import org.traugw.metrics.GatewayMetrics;

/** The formats in which calls may share datagrams, with their ports. Guarded by the gateway's lock. */
final class Carriers implements AutoCloseable {
    private final List<SharedPorts> formats = new ArrayList<>();

    private final @Nullable OsmuxPorts osmux;

    Carriers(Config config, GatewayMetrics metrics) {
        Config.Osmux wanted = config.rtp().osmux();
        if (wanted == null) {
            osmux = null;
        } else {
            InetSocketAddress first = new InetSocketAddress(PortPool.localAddress(config), wanted.port());
            osmux = new OsmuxPorts(first, wanted.batchFactor(), metrics);
            formats.add(osmux.ports());
        }
    }

    /** Returns the ports of Osmux, or refuses the call that needs them. */
    OsmuxPorts osmux() {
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
        OsmuxIds ids = osmux().choose(loop, spec.osmux().remoteCircuit());
        if (ids == null) {
            throw new Refusal(Reason.NO_RESOURCES, "all 256 Osmux circuits of this line's loop are in use");
        }
        return spec.over(ids);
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
