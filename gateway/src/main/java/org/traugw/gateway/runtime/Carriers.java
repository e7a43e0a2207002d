package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.mux.Multiplexer;
import org.traugw.gateway.media.mux.SharedPorts;
import org.traugw.gateway.net.Loop;
import org.traugw.metrics.GatewayMetrics;

/** The formats in which calls may share datagrams, with their ports. Guarded by the gateway's lock. */
final class Carriers implements AutoCloseable {
    private final List<SharedPorts> formats = new ArrayList<>();
    private final @Nullable Multiplexer multiplexer;

    Carriers(Config config, GatewayMetrics metrics) {
        multiplexer = multiplexer(config, metrics);
        if (multiplexer != null) {
            formats.add(multiplexer.ports());
        }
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

    /** Has a new call offer to multiplex, if the configuration says so. Call it on the call's loop. */
    void offerMultiplexing(Call call) {
        if (multiplexer != null) {
            call.offer(multiplexer);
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
