package org.traugw.codec.data;

import org.traugw.codec.internal.Bits;

/**
 * The 80-bit frame of ITU-T V.110: a zero octet, then nine that start with a 1. Its content, which is all that the RAA
 * function carries, is kept in a long: a 1, then the other 63 bits.
 */
public final class V110Frame {
    public static final int BITS = 80;

    /** The content of an idle frame. */
    public static final long IDLE = -1;

    private static final int OCTETS = 9;

    private V110Frame() {}

    /** Tells whether the first 80 bits have the frame alignment pattern. */
    public static boolean isFrame(long[] bits) {
        return (bits[0] & 0xff80808080808080L) == 0x0080808080808080L && ((bits[1] >>> 48) & 0x8080) == 0x8080;
    }

    /** Returns the content of the frame in the first 80 bits. */
    public static long read(long[] bits) {
        long content = 1;
        for (int octet = 1; octet <= OCTETS; octet++) {
            content = (content << 7) | Bits.get(bits, 8 * octet + 1, 7);
        }
        return content;
    }

    /** Writes a frame from bit {@code at} on. */
    public static void write(long content, long[] bits, int at) {
        Bits.set(bits, at, 8, 0);
        for (int octet = 1; octet <= OCTETS; octet++) {
            Bits.set(bits, at + 8 * octet, 8, 0x80 | (content >>> (7 * (OCTETS - octet))));
        }
    }

    /** Returns E1 to E7. */
    public static int eBits(long content) {
        return (int) (content >>> 28) & 0x7f;
    }

    /** Returns E2 and E3, which in non-transparent data tell the quarter of an RLP frame (TS 48.020 table 7). */
    public static int quarter(long content) {
        return (eBits(content) >> 4) & 3;
    }

    /** Returns the 60 bits of an RLP frame that lie around the E bits (TS 48.020 15.1.3). */
    public static long rlpBits(long content) {
        return (content << 1 >>> 36 << 32) | (content & 0xffffffffL);
    }

    /** Returns the content for a quarter of an RLP frame, from 0 to 3, with E1 for DTX (TS 48.020 figure 3). */
    public static long ofRlp(long bits, int quarter, boolean dtx) {
        long eBits = (dtx ? 4 : 0) | quarter;
        return Long.MIN_VALUE | (bits >>> 32 << 35) | (eBits << 32) | (bits & 0xffffffffL);
    }
}
