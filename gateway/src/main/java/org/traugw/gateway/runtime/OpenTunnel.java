package org.traugw.gateway.runtime;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.abis.octoi.OctoiClient;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.abis.tunnel.Interruption;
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
import org.traugw.gateway.runtime.diagnosis.WatchedTunnel;
import org.traugw.metrics.Tally;

/**
 * What one entry of {@code tunnels} makes: the tunnel to the BTS, what ends each of its timeslots, and the way on to the BSC.
 * A new version of the entry touches only what differs. It lives on its line's loop.
 */
final class OpenTunnel {
    private record Traffic(Timeslot port, List<TrafficChannel> channels) {}

    private record OpenLink(LinkConfig config, Link link, int key) {
        OpenLink(LinkConfig config, Link link) {
            this(config, link, (config.type() + " " + config.listen() + config.source() + config.account()).hashCode());
        }
    }

    private final Loop loop;
    private final Tally tally;
    private final ChannelMetrics metrics;
    private final LapdLine signalling;
    private final ChannelMessages messages = new ChannelMessages();
    // By timeslot
    private final Map<Integer, Traffic> traffic = new TreeMap<>();
    private final Map<Integer, TimeslotRelay> relays = new TreeMap<>();

    private @Nullable String name;
    private List<Integer> listed = List.of();
    private List<Integer> lapd = List.of();
    private List<TunnelConfig.Trx> trx = List.of();
    private @Nullable OpenLink bts;
    private @Nullable OpenLink bsc;

    OpenTunnel(Loop loop, Tally tally, ChannelMetrics metrics, LapdLine signalling) {
        this.loop = loop;
        this.tally = tally;
        this.metrics = metrics;
        this.signalling = signalling;
    }

    /** Builds the channels of one traffic timeslot ahead of {@link #apply}. A whole line at once would stall the loop. */
    void prepare(TunnelConfig config, int timeslot, ServiceOptions speech) {
        List<TrafficChannel> channels = config.endpoints(timeslot).stream()
                .map(endpoint ->
                        new TrafficChannel(endpoint, options(config, speech), metrics, messages, loop.executor()))
                .toList();
        traffic.put(timeslot, new Traffic(new Timeslot(channels), channels));
    }

    /** Whoever holds the gateway's lock may ask, since nothing else changes the answer. */
    boolean hasTraffic(int timeslot) {
        return traffic.containsKey(timeslot);
    }

    private static ChannelOptions options(TunnelConfig config, ServiceOptions speech) {
        return new ChannelOptions(
                config.bts().type() == TunnelType.TRAU_RTP,
                config.timeAlignment(),
                (config.roundTripMillis() + 19) / 20,
                speech);
    }

    /** Closes the link to the BSC if the new entry cannot keep it, so that its port is free, and tells whether it did. */
    boolean releasePorts(TunnelConfig next) {
        if (bts == null || bsc == null || bsc.config.hasSameEnds(next.bsc())) {
            return false;
        }
        bts.link.tunnel().lead(null);
        bsc.link.close();
        bsc = null;
        return true;
    }

    /** Opens the entry, or changes it in place. Its traffic timeslots must have been prepared, and its shared ports opened. */
    void apply(TunnelConfig config, ServiceOptions speech, TunnelPorts shared) throws IOException {
        traffic.keySet().retainAll(config.trafficTimeslots());
        relays.keySet().removeIf(timeslot -> !config.passesThrough(timeslot));
        name = config.name();
        listed = config.timeslots();
        lapd = config.lapd();
        trx = config.trx();
        ChannelOptions options = options(config, speech);
        channels().forEach(channel -> channel.configure(options));

        SortedMap<Integer, TimeslotPort> btsPorts = new TreeMap<>();
        SortedMap<Integer, TimeslotPort> bscPorts = new TreeMap<>();
        traffic.forEach((timeslot, ended) -> btsPorts.put(timeslot, ended.port));
        lapd.forEach(timeslot -> btsPorts.put(timeslot, signalling.open(timeslot)));
        for (int timeslot :
                config.bsc() == null ? List.<Integer>of() : config.bsc().timeslots()) {
            TimeslotRelay relay = relays.computeIfAbsent(timeslot, unused -> new TimeslotRelay(tally));
            btsPorts.put(timeslot, relay.btsSide());
            bscPorts.put(timeslot, relay.bscSide());
        }

        bts = configure(bts, Tunnel.Peer.BTS, config.bts(), btsPorts, shared);
        if (config.bsc() != null) {
            bsc = configure(bsc, Tunnel.Peer.BSC, config.bsc(), bscPorts, shared);
            bts.link.tunnel().lead(bsc.link.tunnel());
        }
    }

    private OpenLink configure(
            @Nullable OpenLink running,
            Tunnel.Peer toward,
            LinkConfig config,
            SortedMap<Integer, TimeslotPort> ports,
            TunnelPorts shared)
            throws IOException {
        Link link = running == null ? open(toward, config, ports, shared) : running.link;
        link.tunnel().configure(ports, config.payloadType(), config.options());
        link.configure(config.settings());
        return new OpenLink(config, link);
    }

    private Link open(Tunnel.Peer toward, LinkConfig config, SortedMap<Integer, TimeslotPort> ports, TunnelPorts shared)
            throws IOException {
        Tunnel tunnel =
                new Tunnel(toward, Encapsulations.encapsulation(config, ports, tally), config.options(), loop, tally);
        if (config.peer() == null) {
            return shared.at(config.listen()).open(config.account(), config.settings(), tunnel);
        }
        PeerSocket.Path path = new PeerSocket.Path(config.listen(), config.peer(), config.dscp());
        if (config.labels() != null) {
            return shared.labelled().link(tunnel, path, config.labels());
        }
        return config.type() == TunnelType.OCTOI
                ? new OctoiClient(tunnel, config.account(), path)
                : new PeerLink(tunnel, path);
    }

    void save(ByteBuffer out) {
        for (OpenLink open : openLinks()) {
            if (open.link.tunnel().isRunning()) {
                SavedLine.write(out, SavedLine.Kind.LINK, open.key, part -> {
                    open.link.saveSession(part);
                    open.link.tunnel().save(part);
                });
            }
        }
        traffic.forEach((timeslot, ended) ->
                SavedLine.write(out, SavedLine.Kind.TIMESLOT, timeslot, part -> part.putLong(ended.port.time())));
    }

    /** Goes on from what was saved at the given time. */
    void resume(SavedLine saved, long time) {
        traffic.forEach((timeslot, ended) ->
                saved.read(SavedLine.Kind.TIMESLOT, timeslot, part -> ended.port.resume(part.getLong())));
        for (OpenLink open : openLinks()) {
            Interruption.Listener listener = open.equals(bts) ? this::elapse : (uplink, downlink) -> {};
            saved.read(SavedLine.Kind.LINK, open.key, part -> {
                if (open.link.adoptSession(part)) {
                    open.link.tunnel().resume(part, time, listener);
                }
            });
        }
    }

    private void elapse(int uplink, int downlink) {
        traffic.values().forEach(ended -> ended.port.elapse(uplink, downlink));
    }

    private List<OpenLink> openLinks() {
        return Stream.of(bts, bsc).filter(Objects::nonNull).toList();
    }

    Stream<TrafficChannel> channels() {
        return traffic.values().stream().flatMap(timeslot -> timeslot.channels.stream());
    }

    @Nullable
    String lineName() {
        return name;
    }

    List<Integer> lapd() {
        return lapd;
    }

    List<TunnelConfig.Trx> trx() {
        return trx;
    }

    /** Adds its tunnels to a table, with what the log calls them. */
    void nameTunnels(Map<Tunnel, String> names) {
        if (bts != null) {
            names.put(bts.link.tunnel(), bts.config.describe());
        }
        if (bsc != null) {
            names.put(bsc.link.tunnel(), bsc.config.describe().concat(" toward the BSC"));
        }
    }

    Stream<Link> links() {
        return openLinks().stream().map(OpenLink::link);
    }

    Stream<WatchedTunnel> watched() {
        return openLinks().stream().map(open -> new WatchedTunnel(open.config, open.link, open.equals(bts)));
    }

    List<Status.TunnelState> status() {
        List<Status.TunnelState> status = new ArrayList<>();
        if (bts != null) {
            status.add(Status.TunnelState.of(bts.config, "bts", listed, bts.link));
        }
        if (bsc != null) {
            status.add(Status.TunnelState.of(bsc.config, "bsc", bsc.config.timeslots(), bsc.link));
        }
        return status;
    }

    void close() {
        links().forEach(Link::close);
    }
}
