package org.traugw.gateway.runtime.diagnosis;

import java.util.function.ToLongFunction;

/** By how much some counters have risen in each of the last few seconds. */
final class CounterWindow<K extends Enum<K>> {
    /** Long enough to outlast the steps of a call's set-up and release, and short enough to name a fault within 5 s. */
    static final int SECONDS = 3;

    private final K[] keys;
    private final ToLongFunction<K> counters;
    private final long[] totals;
    private final int[][] rises;
    private int newest;

    CounterWindow(K[] keys, ToLongFunction<K> counters) {
        this.keys = keys;
        this.counters = counters;
        totals = new long[keys.length];
        rises = new int[SECONDS][keys.length];
        for (int i = 0; i < keys.length; i++) {
            totals[i] = counters.applyAsLong(keys[i]);
        }
    }

    /** Ends a second. */
    void advance() {
        newest = (newest + 1) % SECONDS;
        int[] second = rises[newest];
        for (int i = 0; i < keys.length; i++) {
            long total = counters.applyAsLong(keys[i]);
            second[i] = (int) (total - totals[i]);
            totals[i] = total;
        }
    }

    int last(K key) {
        return rises[newest][key.ordinal()];
    }

    int sum(K key) {
        int sum = 0;
        for (int[] second : rises) {
            sum += second[key.ordinal()];
        }
        return sum;
    }

    /** Returns in how many of the seconds a counter rose. */
    int seconds(K key) {
        int seconds = 0;
        for (int[] second : rises) {
            seconds += second[key.ordinal()] > 0 ? 1 : 0;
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
