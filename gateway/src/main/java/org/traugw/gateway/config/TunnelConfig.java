package org.traugw.gateway.config;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.channel.Endpoint;

/**
 * One entry of {@code tunnels}.
 *
 * @param bsc where the timeslots go that the gateway does not end
 */
public record TunnelConfig(
        int line, LinkConfig bts, @Nullable LinkConfig bsc, boolean timeAlignment, int roundTripMillis) {

    public List<LinkConfig> links() {
        return bsc == null ? List.of(bts) : List.of(bts, bsc);
    }

    public boolean passesThrough(int timeslot) {
        return bsc != null && bsc.timeslots().contains(timeslot);
    }

    /** Returns the endpoints that the tunnel has in one of its timeslots, if it ends it. */
    public List<Endpoint> endpoints(int timeslot) {
        SubSlot only = bts.subSlot();
        if (only != null) {
            return List.of(new Endpoint(line, timeslot, only));
        }
        List<Endpoint> endpoints = new ArrayList<>();
        for (Rate rate : Rate.values()) {
            for (int offset = 0; offset < 8; offset += rate.width()) {
                endpoints.add(new Endpoint(line, timeslot, new SubSlot(rate, offset)));
            }
        }
        return endpoints;
    }

    public List<Endpoint> endpoints() {
        return bts.timeslots().stream()
                .filter(timeslot -> !passesThrough(timeslot))
                .flatMap(timeslot -> endpoints(timeslot).stream())
                .toList();
    }
}
