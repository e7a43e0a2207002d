package org.traugw.gateway.runtime;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.traugw.codec.Rate;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.config.TunnelConfig;

/** A line's traffic channels of both rates, and the modes that the BSC has given them. It lives on the line's loop. */
final class LineChannels {
    private final Map<Endpoint, TrafficChannel> channels = new TreeMap<>();

    /** The channels that share each pair of bits. */
    private List<List<TrafficChannel>> pairs = List.of();

    private List<TunnelConfig.Trx> transceivers = List.of();

    /** Takes those that the line's tunnels have now. */
    void gather(Collection<OpenTunnel> tunnels) {
        channels.clear();
        tunnels.stream().flatMap(OpenTunnel::channels).forEach(channel -> channels.put(channel.endpoint(), channel));
        pairs = List.copyOf(channels.values().stream()
                .collect(Collectors.groupingBy(
                        channel -> 4 * channel.endpoint().timeslot()
                                + channel.endpoint().subSlot().offset() / 2,
                        TreeMap::new,
                        Collectors.toList()))
                .values());
        transceivers = tunnels.stream().flatMap(tunnel -> tunnel.trx().stream()).toList();
        forgetModesWithoutTrx();
    }

    TrafficChannel get(Endpoint endpoint) {
        return Objects.requireNonNull(channels.get(endpoint));
    }

    Collection<TrafficChannel> all() {
        return channels.values();
    }

    /** Gives a sub-slot its mode. A channel that shares its bits must have been released, even if that went unheard. */
    void activate(Endpoint endpoint, ChannelMode mode) {
        for (TrafficChannel channel : channels.values()) {
            if (channel.endpoint().overlaps(endpoint)) {
                channel.setMode(channel.endpoint().equals(endpoint) ? mode : null);
            }
        }
    }

    /** Where no RSL is listened to, nothing would ever correct a mode. */
    private void forgetModesWithoutTrx() {
        channels.forEach((endpoint, channel) -> {
            if (channel.mode() != null && transceivers.stream().noneMatch(trx -> trx.uses(endpoint.timeslot()))) {
                channel.setMode(null);
            }
        });
    }

    /** Returns each pair of bits as one channel of 16 kbit/s, or if either is in use as two of 8. */
    List<TrafficChannel> atTheirRates() {
        List<TrafficChannel> shown = new ArrayList<>();
        for (List<TrafficChannel> pair : pairs) {
            boolean halves = false;
            for (TrafficChannel channel : pair) {
                halves |= channel.endpoint().subSlot().rate() == Rate.KBIT_8 && (channel.isInUse() || pair.size() < 3);
            }
            for (TrafficChannel channel : pair) {
                if (channel.endpoint().subSlot().rate() == Rate.KBIT_8 ? halves : !halves || channel.isInUse()) {
                    shown.add(channel);
                }
            }
        }
        return shown;
    }

    void save(ByteBuffer out) {
        channels.forEach((endpoint, channel) -> {
            ChannelMode mode = channel.mode();
            if (mode != null) {
                SavedLine.write(out, SavedLine.Kind.MODE, SavedLine.key(endpoint), mode::save);
            }
            if (channel.state() == Supervision.State.ACTIVE) {
                SavedLine.write(out, SavedLine.Kind.CHANNEL, SavedLine.key(endpoint), channel::save);
            }
        });
    }

    void resume(SavedLine saved) {
        channels.forEach((endpoint, channel) -> saved.read(
                SavedLine.Kind.MODE, SavedLine.key(endpoint), part -> channel.setMode(ChannelMode.read(part))));
        forgetModesWithoutTrx();
        channels.forEach(
                (endpoint, channel) -> saved.read(SavedLine.Kind.CHANNEL, SavedLine.key(endpoint), channel::resume));
    }
}
