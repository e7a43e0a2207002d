package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.traugw.gateway.media.mux.MultiplexAgreement;
import org.traugw.gateway.media.mux.MultiplexLeg;
import org.traugw.gateway.media.mux.Multiplexer;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.tools.sim.MgwLeg;
import org.traugw.gateway.wire.MultiplexAnnouncement.Selection;
import org.traugw.metrics.GatewayMetrics;

/** The port at which a simulated MGW multiplexes, with the calls that offer it. Once it is open, it lives on its loop. */
final class MultiplexingMgw implements AutoCloseable {
    private final GatewayMetrics metrics = new GatewayMetrics();
    private final Multiplexer multiplexer;
    private final List<MultiplexLeg> legs = new ArrayList<>();

    MultiplexingMgw(Loop loop, InetSocketAddress port) throws IOException {
        multiplexer = new Multiplexer(port, true, metrics);
        multiplexer.ports().open(List.of(loop), SocketProfile.DSCP_EF);
    }

    void add(MgwLeg leg) {
        legs.removeIf(ended -> ended.residence() == null);
        legs.add(leg.offer(multiplexer));
    }

    /** Returns how many of its calls are multiplexed in both directions. */
    long agreed() {
        return legs.stream()
                .filter(leg -> leg.residence() != null && isBothWays(leg))
                .count();
    }

    private static boolean isBothWays(MultiplexLeg leg) {
        MultiplexAgreement agreed = leg.agreement();
        return agreed != null && agreed.sending() != Selection.PLAIN && agreed.receiving() != Selection.PLAIN;
    }

    /** Its port closes with its loop. */
    @Override
    public void close() {
        metrics.close();
    }
}
