package org.traugw.gateway.runtime.diagnosis;

import java.util.Arrays;
import java.util.function.ToLongFunction;

/** By how much some counters have risen in each of the last few seconds. */
final class CounterWindow<K extends Enum<K>> {
    /** Long enough to outlast the steps of a call's set-up and release, and short enough to name a fault within 5 s. */
    static final int SECONDS = 3;

    private final K[] keys;
    /** By a key's ordinal, its place among the keys, or -1. */
    private final short[] places;

    private final long[] totals;
    /** For each key in turn, a ring of its seconds. */
    private final int[] rises;

    private ToLongFunction<K> counters;
    private int newest;

    /** Follows the counters of these keys, and may be asked for no other. */
    CounterWindow(K[] keys, ToLongFunction<K> counters) {
        this.keys = keys;
        this.counters = counters;
        places = new short[Arrays.stream(keys).mapToInt(Enum::ordinal).max().orElseThrow() + 1];
        totals = new long[keys.length];
        rises = new int[keys.length * SECONDS];
        Arrays.fill(places, (short) -1);
        for (int i = 0; i < keys.length; i++) {
            places[keys[i].ordinal()] = (short) i;
            totals[i] = counters.applyAsLong(keys[i]);
        }
    }

    /** Follows other counters from now on. */
    void follow(ToLongFunction<K> next) {
        counters = next;
        Arrays.setAll(totals, i -> next.applyAsLong(keys[i]));
    }

    /** Ends a second. */
    void advance() {
        newest = (newest + 1) % SECONDS;
        for (int i = 0; i < keys.length; i++) {
            long total = counters.applyAsLong(keys[i]);
            rises[i * SECONDS + newest] = (int) (total - totals[i]);
            totals[i] = total;
        }
    }

    private int ring(K key) {
        return places[key.ordinal()] * SECONDS;
    }

    int last(K key) {
        return rises[ring(key) + newest];
    }

    int sum(K key) {
        int sum = 0;
        for (int i = 0; i < SECONDS; i++) {
            sum += rises[ring(key) + i];
        }
        return sum;
    }

    /** Returns in how many of the seconds a counter rose. */
    private int seconds(K key) {
        int seconds = 0;
        for (int i = 0; i < SECONDS; i++) {
            seconds += rises[ring(key) + i] > 0 ? 1 : 0;
        }
        return seconds;
    }

    /** Tells whether a counter rose in every second. */
    boolean always(K key) {
        return seconds(key) == SECONDS;
    }

    /** Tells whether a counter rose in more than one second, and so not for a single mishap. */
    boolean repeatedly(K key) {
        return seconds(key) > 1;
    }

    static int percent(long part, long whole) {
        return whole <= 0 ? 0 : (int) Math.min(100, Math.round(100.0 * part / whole));
    }
}
