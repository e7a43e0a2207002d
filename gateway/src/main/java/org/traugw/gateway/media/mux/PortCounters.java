package org.traugw.gateway.media.mux;

import java.util.function.Consumer;
import org.traugw.metrics.GatewayMetrics;

/** What the shared ports of one format count together, from any loop. */
record PortCounters(Runnable sent, Runnable received, Runnable forwarded, Consumer<Drop> dropped) {
    static PortCounters register(String format, GatewayMetrics metrics) {
        String help = "Datagrams sent (uplink) and received (downlink) at the ports that calls share";
        return new PortCounters(
                metrics.counter(format + ".datagrams", help, "direction", "uplink"),
                metrics.counter(format + ".datagrams", help, "direction", "downlink"),
                metrics.counter(format + ".forwarded.entries", "Entries that came to another loop than their call's"),
                metrics.counters(
                        format + ".dropped.entries",
                        "Entries of shared datagrams that were not used or not sent",
                        "reason",
                        Drop.class));
    }
}
