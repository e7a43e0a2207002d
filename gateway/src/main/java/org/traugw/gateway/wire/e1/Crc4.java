package org.traugw.gateway.wire.e1;

import java.nio.ByteBuffer;
import org.traugw.gateway.wire.Octets;

/**
 * The CRC of half a multiframe, 64 bits at a time and without a table. Its polynomial x^4 + x + 1 divides x^15 + 1, so bits
 * that are 15 places apart count alike, and a shift by 64 is one by 4.
 */
final class Crc4 {
    private static final int POLYNOMIAL = 0b10011;
    private static final int WIDTH = 4;
    private static final int PERIOD = 15;

    /** It leaves the same remainder as the bits so far. */
    private long sum;

    /** Adds a frame. The first bit of an even one is a C bit, which counts as 0. */
    void add(byte[] frames, int at, boolean even) {
        add(Octets.get64(frames, at) & (even ? Long.MAX_VALUE : -1));
        for (int i = Long.BYTES; i < E1Frame.OCTETS; i += Long.BYTES) {
            add(Octets.get64(frames, at + i));
        }
    }

    private void add(long bits) {
        sum = ((sum ^ (sum >>> (Long.SIZE - WIDTH))) << WIDTH) ^ bits;
    }

    /** Returns the CRC, and starts anew. */
    int finish() {
        add(0);
        int rest = 0;
        for (; sum != 0; sum >>>= PERIOD) {
            rest ^= (int) sum & ((1 << PERIOD) - 1);
        }
        for (int bit = PERIOD - 1; bit >= WIDTH; bit--) {
            rest ^= ((rest >> bit) & 1) * (POLYNOMIAL << (bit - WIDTH));
        }
        return rest;
    }

    void reset() {
        sum = 0;
    }

    void save(ByteBuffer out) {
        out.putLong(sum);
    }

    void resume(ByteBuffer in) {
        sum = in.getLong();
    }
}
