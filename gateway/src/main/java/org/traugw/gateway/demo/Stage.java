package org.traugw.gateway.demo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.sim.BtsTimeslot;
import org.traugw.gateway.sim.FreePorts;
import org.traugw.gateway.sim.MgwLeg;
import org.traugw.gateway.tunnel.Clearmode;
import org.traugw.gateway.tunnel.E1;
import org.traugw.gateway.tunnel.PeerLink;
import org.traugw.gateway.tunnel.TunnelOptions;
import org.traugw.metrics.Tally;

/** The demo's BTS and MGW, on one loop and one clock. */
final class Stage {
    /** On a machine too busy to keep time, the BTS waits for the gateway, so that a difference is a real one. */
    private static final int MAX_LEAD = 4 * E1.PERIOD;

    private final Loop loop;
    private final BtsTimeslot timeslot = new BtsTimeslot();
    private final PeerLink link;
    private final List<MgwLeg> legs = new ArrayList<>();
    private final Future<?> clock;
    private long sent;

    Stage(Loop loop, int btsPort, int gatewayPort, List<DemoCall> calls) throws IOException {
        this.loop = loop;
        link = new PeerLink(
                new Clearmode(timeslot, null),
                new TunnelOptions(E1.PERIOD, 0),
                FreePorts.at(btsPort),
                FreePorts.at(gatewayPort),
                SocketProfile.DSCP_EF,
                loop,
                new Tally());
        link.tunnel().ownClock();
        for (DemoCall call : calls) {
            timeslot.activate(call.ccu);
            legs.add(call.openMgw(loop));
        }
        clock = loop.executor().scheduleAtFixedRate(this::tick, 0, 20, TimeUnit.MILLISECONDS);
    }

    private void tick() {
        if (sent - timeslot.received() < MAX_LEAD) {
            for (MgwLeg leg : legs) {
                leg.tick();
                leg.session().tick(loop.now());
            }
            link.tunnel().transmit(E1.PERIOD);
            sent += E1.PERIOD;
        }
    }

    /** Returns how many periods of 20 ms have been played. */
    long frames() {
        return sent / E1.PERIOD;
    }

    void close() {
        clock.cancel(false);
        legs.forEach(MgwLeg::close);
        link.close();
    }
}
