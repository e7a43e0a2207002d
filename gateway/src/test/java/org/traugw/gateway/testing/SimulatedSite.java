package org.traugw.gateway.testing;

import java.io.IOException;
import java.util.SortedMap;
import org.traugw.gateway.abis.octoi.OctoiClient;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.LabelPorts;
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
        Link link = link(tunnel, config);
        rig.network.every(SimulatedNetwork.MILLI, () -> tunnel.transmit(E1.FRAMES_PER_MILLI));
        rig.network.every(10 * SimulatedNetwork.MILLI, () -> link.tick(rig.network.now()));
    }

    private static Link link(Tunnel tunnel, LinkConfig config) throws IOException {
        PeerSocket.Path path = new PeerSocket.Path(FreePorts.at(config.listen().getPort() + 2), config.listen(), 0);
        if (config.labels() != null) {
            LabelPorts ports = new LabelPorts(() -> false, drop -> {});
            ports.open(path, config.labels().reversed(), tunnel.loop());
            return ports.link(tunnel, path, config.labels().reversed());
        }
        return config.type() == TunnelType.OCTOI
                ? new OctoiClient(tunnel, config.account(), path)
                : new PeerLink(tunnel, path);
    }
}
