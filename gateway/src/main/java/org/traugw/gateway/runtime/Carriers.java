package org.traugw.gateway.runtime;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.mux.SharedPorts;
import org.traugw.gateway.net.Loop;
import org.traugw.metrics.GatewayMetrics;

/** The formats in which calls may share datagrams, with their ports. Guarded by the gateway's lock. */
final class Carriers implements AutoCloseable {
    private final List<SharedPorts> formats = new ArrayList<>();

    Carriers(Config config, GatewayMetrics metrics) {}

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
