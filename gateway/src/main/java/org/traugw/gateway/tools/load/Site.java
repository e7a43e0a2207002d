package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.traugw.gateway.abis.octoi.OctoiClient;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.LabelPorts;
import org.traugw.gateway.abis.tunnel.Labels;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.PeerLink;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.config.TunnelType;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.Encapsulations;
import org.traugw.metrics.Tally;

/** The BTS's end of one tunnel of a gateway's configuration. It lives on the generator's loop. */
public final class Site<P extends TimeslotPort> {
    private static final long LOGIN_MILLIS = 8000;

    private final SortedMap<Integer, P> timeslots = new TreeMap<>();
    private final List<SignallingSource> signalling = new ArrayList<>();
    private final Link link;

    private int lead;

    /** The line's number sets its place among the others: real lines do not all send in the same millisecond. */
    public Site(TunnelConfig entry, IntFunction<P> timeslot, InetAddress local, Loop loop, LabelPorts shared)
            throws IOException {
        LinkConfig config = entry.bts();
        config.timeslots().forEach(number -> timeslots.put(number, timeslot.apply(number)));
        SortedMap<Integer, TimeslotPort> ports = new TreeMap<>(timeslots);
        entry.lapd().forEach(number -> signalling.add(new SignallingSource(number)));
        signalling.forEach(source -> ports.put(source.timeslot, source));
        lead = entry.line() % 4 * E1.FRAMES_PER_MILLI;
        Tally tally = new Tally();
        Tunnel tunnel = new Tunnel(
                Tunnel.Peer.GATEWAY, Encapsulations.encapsulation(config, ports, tally), config.options(), loop, tally);
        InetSocketAddress own = config.peer() == null ? new InetSocketAddress(local, 0) : config.peer();
        PeerSocket.Path path = new PeerSocket.Path(own, Addresses.concrete(config.listen()), config.dscp());
        if (config.labels() != null) {
            Labels labels = config.labels().reversed();
            shared.open(path, labels, loop);
            link = shared.link(tunnel, path, labels);
        } else if (config.type() == TunnelType.OCTOI) {
            link = new OctoiClient(tunnel, config.account(), path);
        } else {
            link = new PeerLink(tunnel, path);
        }
    }

    /** An OCTOI tunnel for which the gateway is the client has no server here. */
    static boolean canPlay(LinkConfig config) {
        return config.type() != TunnelType.OCTOI || config.peer() == null;
    }

    public P timeslot(int number) {
        return Objects.requireNonNull(timeslots.get(number));
    }

    /** Fills the first signalling timeslot with frames of this length, or with 0 lets it idle. */
    void signal(int length) {
        signalling.stream().findFirst().ifPresent(source -> source.fill(length));
    }

    /** Sends a millisecond. */
    public void tick(long milli, long now) {
        link.tunnel().transmit(E1.FRAMES_PER_MILLI);
        if (lead > 0 && isUp()) {
            link.tunnel().transmit(lead);
            lead = 0;
        }
        if (milli % 10 == 0) {
            link.tick(now);
        }
    }

    /** Waits for the tunnels of some sites, which are being ticked on a loop. */
    public static void awaitUp(Loop loop, Collection<? extends Site<?>> sites)
            throws IOException, InterruptedException {
        for (long waited = 0; !Loops.get(loop, () -> sites.stream().allMatch(Site::isUp)); waited += 10) {
            if (waited > LOGIN_MILLIS) {
                throw new IOException("a tunnel gets no answer; is the gateway running, with this configuration?");
            }
            Thread.sleep(10);
        }
    }

    boolean isUp() {
        return link.tunnel().state() == Tunnel.State.UP;
    }
}
