package org.traugw.gateway.media;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.gateway.channel.Endpoint;

/** Which pair of bits each channel of a data call has in the 64 kbit/s stream (TS 48.020 clause 14). The first pair is 0. */
public final class Subcircuits {
    private Subcircuits() {}

    /** Returns those of a call that is being set up, in the order of its sub-slots. */
    public static List<Integer> lowest(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    public static boolean areLowest(List<Integer> subcircuits) {
        return subcircuits.equals(lowest(subcircuits.size()));
    }

    /** Tells whether each of so many sub-slots has one of its own. */
    public static boolean areFor(int count, List<Integer> subcircuits) {
        return subcircuits.size() == count
                && lowest(RateAdaptor.MAX_SUBSTREAMS).stream()
                                .filter(subcircuits::contains)
                                .count()
                        == count;
    }

    /** Returns those of a call's next sub-slots, by rule v: one that stays keeps its own, and a new one takes the lowest free. */
    public static List<Integer> after(CallSpec call, List<Endpoint> next) {
        List<Integer> free = new ArrayList<>(lowest(RateAdaptor.MAX_SUBSTREAMS));
        free.removeAll(next.stream().map(endpoint -> of(endpoint, call)).toList());
        Iterator<Integer> lowestFree = free.iterator();
        List<Integer> subcircuits = new ArrayList<>();
        for (Endpoint endpoint : next) {
            int own = of(endpoint, call);
            subcircuits.add(own < 0 ? lowestFree.next() : own);
        }
        return List.copyOf(subcircuits);
    }

    /** Returns those in which two states of a call have the same sub-slot. */
    static List<Integer> unchanged(CallSpec one, CallSpec other) {
        return one.endpoints().stream()
                .filter(endpoint -> of(endpoint, one) == of(endpoint, other))
                .map(endpoint -> of(endpoint, one))
                .toList();
    }

    /** Returns a sub-slot's, or -1 if it is not the call's. */
    private static int of(Endpoint endpoint, CallSpec call) {
        int index = call.endpoints().indexOf(endpoint);
        return index < 0 ? -1 : call.subcircuits().get(index);
    }
}
