package org.traugw.gateway.runtime;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.traugw.codec.Rate;
import org.traugw.gateway.channel.Endpoint;

/**
 * The half-rate sub-slots whose mobiles have arrived, and whose calls are yet to be set up. Before 1.14, osmo-bsc gives both
 * halves of a radio timeslot one name of 16 kbit/s, and sends their CRCXs in the order in which the mobiles arrive.
 */
final class WaitingHalves {
    /** A CRCX follows within milliseconds. A half that has waited longer may never get one, and must not take the other's. */
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(1);

    /** With the time of each arrival, the oldest first. */
    private final Map<Endpoint, Long> waiting = new LinkedHashMap<>();

    void add(Endpoint endpoint, long now) {
        remove(endpoint);
        if (endpoint.subSlot().rate() == Rate.KBIT_8) {
            waiting.put(endpoint, now);
        }
    }

    /** Forgets the halves that share bits with a sub-slot. */
    void remove(Endpoint endpoint) {
        waiting.keySet().removeIf(endpoint::overlaps);
    }

    /** Returns the sub-slot that a new call of this name is meant for. */
    Endpoint placeOf(Endpoint name, long now) {
        List<Map.Entry<Endpoint, Long>> halves = waiting.entrySet().stream()
                .filter(half -> half.getKey().overlaps(name))
                .toList();
        return halves.stream()
                .filter(half -> halves.size() == 1 || now - half.getValue() < PATIENCE)
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(name);
    }
}
