package org.traugw.gateway.config;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.channel.Endpoint;

/**
 * One entry of {@code tunnels}.
 *
 * @param name what people call the line, if this entry says
 * @param timeslots those that the entry lists; its link may carry more, for {@code lapd} and {@code bsc}
 * @param bsc where the timeslots go that the gateway does not end
 * @param lapd the signalling timeslots, whose frames go to {@code bsc-link}
 * @param trx the transceivers whose RSL is listened to; their timeslots may be in any tunnel of the line
 */
public record TunnelConfig(
        int line,
        @Nullable String name,
        List<Integer> timeslots,
        LinkConfig bts,
        @Nullable LinkConfig bsc,
        List<Integer> lapd,
        List<Trx> trx,
        boolean timeAlignment,
        int roundTripMillis) {

    /**
     * A transceiver. Its radio timeslot t is on the E1 timeslot {@code timeslot + t / 4}, in the sub-slot t mod 4.
     *
     * @param tei of its RSL link
     * @param cell null for the cell of those transceivers of the line that name none
     */
    public record Trx(int tei, int timeslot, @Nullable String cell) {
        /** Tells whether an E1 timeslot is one of its two. */
        public boolean uses(int e1Timeslot) {
            return e1Timeslot == timeslot || e1Timeslot == timeslot + 1;
        }
    }

    /** One of each for all timeslots, so that they stay in the cache. */
    private static final List<SubSlot> SUB_SLOTS = Arrays.stream(Rate.values())
            .flatMap(rate -> IntStream.range(0, 8 / rate.width()).mapToObj(i -> new SubSlot(rate, i * rate.width())))
            .toList();

    public List<LinkConfig> links() {
        return bsc == null ? List.of(bts) : List.of(bts, bsc);
    }

    public boolean passesThrough(int timeslot) {
        return bsc != null && bsc.timeslots().contains(timeslot);
    }

    /** Returns the endpoints that the tunnel has in one of its timeslots, if it ends it. */
    public List<Endpoint> endpoints(int timeslot) {
        SubSlot only = bts.subSlot();
        return (only == null ? SUB_SLOTS : List.of(only))
                .stream().map(subSlot -> new Endpoint(line, timeslot, subSlot)).toList();
    }

    /** Returns the timeslots whose sub-slots the gateway ends. */
    public List<Integer> trafficTimeslots() {
        return bts.timeslots().stream()
                .filter(timeslot -> !passesThrough(timeslot) && !lapd.contains(timeslot))
                .toList();
    }

    public List<Endpoint> endpoints() {
        return trafficTimeslots().stream()
                .flatMap(timeslot -> endpoints(timeslot).stream())
                .toList();
    }

    /** Tells whether another entry is a version of this one, which it can become while it runs. */
    public boolean isSameTunnel(TunnelConfig other) {
        return line == other.line && bts.hasSameEnds(other.bts);
    }
}
