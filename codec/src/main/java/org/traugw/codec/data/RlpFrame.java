package org.traugw.codec.data;

import java.util.Objects;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/**
 * A frame of the Radio Link Protocol, and its parts on the A interface (TS 48.020 clause 15). Its octets are sent lowest
 * bit first. The check sequence belongs to TS 24.022, and is not confirmed against it.
 *
 * <pre>
 * | header:16 | information:200 or 536 | FCS:24 |
 * </pre>
 */
public final class RlpFrame {
    /** The length in four V.110 frames. */
    public static final int SHORT_BITS = 240;

    /** The length in two A-TRAU or E-TRAU frames. */
    public static final int LONG_BITS = 576;

    static final int QUARTER_BITS = 60;

    private static final int HEADER_OCTETS = 2;
    private static final int FCS_BITS = 24;
    private static final int FCS_MASK = 0xffffff;

    /** x^24 + x^23 + x^21 + x^20 + x^19 + x^17 + x^16 + x^15 + x^13 + x^8 + x^7 + x^5 + x^4 + x^2 + 1. */
    private static final int GENERATOR = 0xbba1b5;

    private final long[] bits;
    private final int length;
    private final boolean dtx;

    RlpFrame(long[] bits, int length, boolean dtx) {
        this.bits = bits;
        this.length = length;
        this.dtx = dtx;
    }

    /** Makes a frame of a header and information, 27 or 69 octets in all, and adds its check sequence. */
    public static RlpFrame of(byte[] octets, boolean dtx) {
        int length = 8 * octets.length + FCS_BITS;
        if (length != SHORT_BITS && length != LONG_BITS) {
            throw new IllegalArgumentException("an RLP frame has 27 or 69 octets before its FCS, not " + octets.length);
        }
        long[] bits = new long[LONG_BITS / 64];
        for (int i = 0; i < octets.length; i++) {
            Bits.set(bits, 8 * i, 8, Integer.reverse(octets[i]) >>> 24);
        }
        Bits.set(bits, length - FCS_BITS, FCS_BITS, fcs(bits, length));
        return new RlpFrame(bits, length, dtx);
    }

    /** Returns {@link #SHORT_BITS} or {@link #LONG_BITS}. */
    public int length() {
        return length;
    }

    /** Tells whether every part says that the BTS need not send the frame (15.1.2, 15.2.2). */
    public boolean dtx() {
        return dtx;
    }

    public boolean hasGoodFcs() {
        return Bits.get(bits, length - FCS_BITS, FCS_BITS) == fcs(bits, length);
    }

    public RlpHeader header() {
        return RlpHeader.of(octet(0) | (octet(1) << 8));
    }

    /** Returns the octets between the header and the check sequence. */
    public byte[] information() {
        byte[] octets = new byte[(length - FCS_BITS) / 8 - HEADER_OCTETS];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = (byte) octet(HEADER_OCTETS + i);
        }
        return octets;
    }

    /** Returns the content of one of a short frame's V.110 frames, from 0 to 3 (figure 3, table 7). */
    public long quarter(int index) {
        checkPart(index, 4, SHORT_BITS);
        return V110Frame.ofRlp(Bits.get(bits, index * QUARTER_BITS, QUARTER_BITS), index, dtx);
    }

    /** Writes half 0 or 1 of a long frame (table 9). */
    public void half(int index, TrafficFrame frame) {
        checkPart(index, 2, LONG_BITS);
        DataBlock.write(bits, index * DataBlock.DATA_BITS, index * DataBlock.M1 | (dtx ? DataBlock.M2 : 0), frame);
    }

    private void checkPart(int index, int parts, int needed) {
        Objects.checkIndex(index, parts);
        if (length != needed) {
            throw new IllegalStateException("a frame of " + length + " bits is not sent in " + parts + " parts");
        }
    }

    private int octet(int index) {
        return Integer.reverse((int) Bits.get(bits, 8 * index, 8)) >>> 24;
    }

    private static int fcs(long[] bits, int length) {
        int register = FCS_MASK;
        for (int i = 0; i < length - FCS_BITS; i++) {
            boolean carry = ((register >> (FCS_BITS - 1)) & 1) != Bits.get(bits, i, 1);
            register = (register << 1) ^ (carry ? GENERATOR : 0);
        }
        return ~register & FCS_MASK;
    }
}
