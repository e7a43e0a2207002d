package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.abis.octoi.OctoiClient;
import org.traugw.gateway.abis.octoi.OctoiServer;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.PeerLink;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.abis.tunnel.TimeslotRelay;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.channel.ChannelMessages;
import org.traugw.gateway.channel.ChannelMetrics;
import org.traugw.gateway.channel.ChannelOptions;
import org.traugw.gateway.channel.Timeslot;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.config.TunnelType;
import org.traugw.gateway.net.Loop;
import org.traugw.metrics.Tally;

/** What one entry of {@code tunnels} makes: the tunnel to the BTS, its traffic channels, and the way on to the BSC. */
final class OpenTunnel {
    private final TunnelConfig config;
    private final Loop loop;
    private final Tally tally;
    private final List<TrafficChannel> channels = new ArrayList<>();

    /** In the order of {@link TunnelConfig#links}. */
    private final List<Link> links = new ArrayList<>();

    OpenTunnel(TunnelConfig config, Loop loop, Tally tally) {
        this.config = config;
        this.loop = loop;
        this.tally = tally;
    }

    /** Binds the sockets, or none. The OCTOI servers that the entry names must be running. */
    void open(
            ServiceOptions speech,
            ChannelMetrics metrics,
            LapdLine signalling,
            Map<InetSocketAddress, OctoiServer> servers)
            throws IOException {
        ChannelOptions options = new ChannelOptions(
                config.bts().type() == TunnelType.TRAU_RTP,
                config.timeAlignment(),
                (config.roundTripMillis() + 19) / 20,
                speech);
        ChannelMessages messages = new ChannelMessages();
        SortedMap<Integer, TimeslotPort> btsPorts = new TreeMap<>();
        SortedMap<Integer, TimeslotPort> bscPorts = new TreeMap<>();
        for (int timeslot : config.bts().timeslots()) {
            if (config.lapd().contains(timeslot)) {
                btsPorts.put(timeslot, signalling.open(timeslot));
            } else if (config.passesThrough(timeslot)) {
                TimeslotRelay relay = new TimeslotRelay(tally);
                btsPorts.put(timeslot, relay.btsSide());
                bscPorts.put(timeslot, relay.bscSide());
            } else {
                List<TrafficChannel> own = config.endpoints(timeslot).stream()
                        .map(endpoint -> new TrafficChannel(endpoint, options, metrics, messages, loop.executor()))
                        .toList();
                channels.addAll(own);
                btsPorts.put(timeslot, new Timeslot(own, messages));
            }
        }
        try {
            links.add(link(Tunnel.Peer.BTS, config.bts(), btsPorts, servers));
            if (config.bsc() != null) {
                links.add(link(Tunnel.Peer.BSC, config.bsc(), bscPorts, servers));
                links.get(0).tunnel().lead(links.get(1).tunnel());
            }
        } catch (IOException e) {
            close(signalling);
            throw e;
        }
    }

    private Link link(
            Tunnel.Peer toward,
            LinkConfig link,
            SortedMap<Integer, TimeslotPort> ports,
            Map<InetSocketAddress, OctoiServer> servers)
            throws IOException {
        Tunnel tunnel =
                new Tunnel(toward, Encapsulations.encapsulation(link, ports, tally), link.options(), loop, tally);
        if (link.peer() == null) {
            return Objects.requireNonNull(servers.get(link.listen())).open(link.account(), link.allowed(), tunnel);
        }
        PeerSocket.Path path = new PeerSocket.Path(link.listen(), link.peer(), link.dscp());
        return link.type() == TunnelType.OCTOI
                ? new OctoiClient(tunnel, link.account(), path)
                : new PeerLink(tunnel, path);
    }

    List<TrafficChannel> channels() {
        return channels;
    }

    List<Link> links() {
        return links;
    }

    List<Status.TunnelState> status() {
        List<Status.TunnelState> status = new ArrayList<>();
        for (int i = 0; i < links.size(); i++) {
            status.add(Status.TunnelState.of(config.links().get(i), i == 0 ? "bts" : "bsc", links.get(i)));
        }
        return status;
    }

    void close(LapdLine signalling) {
        links.forEach(Link::close);
        config.lapd().forEach(signalling::close);
    }
}
