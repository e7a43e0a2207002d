package org.traugw.gateway.testing;

import java.io.IOException;
import java.util.SortedMap;
import org.traugw.gateway.abis.octoi.OctoiClient;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.PeerLink;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.config.TunnelType;
import org.traugw.gateway.runtime.Encapsulations;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.metrics.Tally;

/** The far end of one of the rig's tunnels, on a clock of its own. Its port is two above the gateway's. */
public final class SimulatedSite {
    public final Tally tally = new Tally();

    public SimulatedSite(Rig rig, LinkConfig config, SortedMap<Integer, TimeslotPort> ports) throws IOException {
        Tunnel tunnel = new Tunnel(
                Tunnel.Peer.GATEWAY,
                Encapsulations.encapsulation(config, ports, tally),
                config.options(),
                rig.network,
                tally);
        PeerSocket.Path path = new PeerSocket.Path(FreePorts.at(config.listen().getPort() + 2), config.listen(), 0);
        Link link = config.type() == TunnelType.OCTOI
                ? new OctoiClient(tunnel, config.account(), path)
                : new PeerLink(tunnel, path);
        rig.network.every(SimulatedNetwork.MILLI, () -> tunnel.transmit(E1.FRAMES_PER_MILLI));
        rig.network.every(10 * SimulatedNetwork.MILLI, () -> link.tick(rig.network.now()));
    }
}
