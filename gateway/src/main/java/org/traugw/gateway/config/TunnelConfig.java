package org.traugw.gateway.config;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.tunnel.TunnelOptions;

/**
 * One entry of {@code tunnels}.
 *
 * @param subSlot the only one that a {@code trau-rtp} tunnel carries
 */
public record TunnelConfig(
        int line,
        TunnelType type,
        List<Integer> timeslots,
        @Nullable SubSlot subSlot,
        InetSocketAddress listen,
        InetSocketAddress peer,
        @Nullable Integer payloadType,
        int dscp,
        TunnelOptions options,
        boolean timeAlignment,
        int roundTripMillis) {

    /** Returns the endpoints that the tunnel has in one of its timeslots. */
    public List<Endpoint> endpoints(int timeslot) {
        if (subSlot != null) {
            return List.of(new Endpoint(line, timeslot, subSlot));
        }
        List<Endpoint> endpoints = new ArrayList<>();
        for (int offset = 0; offset < 8; offset += 2) {
            endpoints.add(new Endpoint(line, timeslot, new SubSlot(Rate.KBIT_16, offset)));
        }
        return endpoints;
    }

    public List<Endpoint> endpoints() {
        return timeslots.stream()
                .flatMap(timeslot -> endpoints(timeslot).stream())
                .toList();
    }
}
