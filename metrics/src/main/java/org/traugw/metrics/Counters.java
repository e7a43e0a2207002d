package org.traugw.metrics;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A row of numbers that one thread writes and any thread reads. A count costs what a plain increment does. */
public final class Counters {
    private static final VarHandle VALUES = MethodHandles.arrayElementVarHandle(long[].class);

    private final long[] values;

    public Counters(int size) {
        values = new long[size];
    }

    public void add(int index, long amount) {
        set(index, values[index] + amount);
    }

    public void set(int index, long value) {
        VALUES.setOpaque(values, index, value);
    }

    public long get(int index) {
        return (long) VALUES.getOpaque(values, index);
    }
}
