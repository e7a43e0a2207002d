package org.traugw.gateway.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Big-endian numbers in a datagram. */
public final class Octets {
    private static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Octets() {}

    /** Returns an unsigned number. */
    public static int get16(byte[] data, int at) {
        return (short) SHORTS.get(data, at) & 0xffff;
    }

    public static int get32(byte[] data, int at) {
        return (int) INTS.get(data, at);
    }

    public static long get64(byte[] data, int at) {
        return (long) LONGS.get(data, at);
    }

    public static void put16(byte[] data, int at, int value) {
        SHORTS.set(data, at, (short) value);
    }

    public static void put32(byte[] data, int at, int value) {
        INTS.set(data, at, value);
    }

    public static void put64(byte[] data, int at, long value) {
        LONGS.set(data, at, value);
    }
}
