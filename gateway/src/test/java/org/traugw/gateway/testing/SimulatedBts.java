package org.traugw.gateway.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.traugw.gateway.abis.tunnel.Clearmode;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.PeerLink;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.abis.tunnel.TunnelOptions;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.metrics.Tally;

/** The BTS's end of the rig's clearmode tunnel, on a clock of its own. */
public final class SimulatedBts {
    public final BtsTimeslot timeslot = new BtsTimeslot();

    /** A positive drift makes the clock fast. */
    public SimulatedBts(SimulatedNetwork network, int driftPpm) {
        this(network, driftPpm, 20);
    }

    public SimulatedBts(SimulatedNetwork network, int driftPpm, int packetMillis) {
        int octets = packetMillis * E1.FRAMES_PER_MILLI;
        try {
            TunnelOptions options = new TunnelOptions(octets, 200 * E1.FRAMES_PER_MILLI);
            PeerLink link = new PeerLink(
                    new Tunnel(Tunnel.Peer.GATEWAY, new Clearmode(timeslot, null), options, network, new Tally()),
                    new PeerSocket.Path(FreePorts.at(Rig.BTS), FreePorts.at(Rig.TUNNEL), 0));
            network.every(
                    packetMillis * (SimulatedNetwork.MILLI - driftPpm),
                    () -> link.tunnel().transmit(octets));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
