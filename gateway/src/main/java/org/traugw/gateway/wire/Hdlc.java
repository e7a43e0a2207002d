package org.traugw.gateway.wire;

import java.util.stream.IntStream;

/**
 * What the two directions of HDLC share (ISO 13239; Q.921 clause 2). The first bit on the line is the top bit of a
 * timeslot's octet, while each octet of a frame goes lowest bit first.
 *
 * <pre>
 * | flag | address, control, information | FCS:16 | flag |
 * </pre>
 */
public final class Hdlc {
    /** Two octets of address and one of control. */
    public static final int MIN_FRAME = 3;
    /** Two octets each of address and control, and 260 of information (N201, Q.921 5.9.3). */
    public static final int MAX_FRAME = 264;

    static final int FLAG = 0b0111_1110;
    static final int FCS_OCTETS = 2;
    /** Within a frame, a zero is inserted after so many ones. */
    static final int MAX_ONES = 5;

    private static final int[] CRC = IntStream.range(0, 256).map(Hdlc::divide).toArray();

    private Hdlc() {}

    /** Returns the frame check sequence of so many octets. Its low octet is sent first. */
    static int fcs(byte[] frame, int length) {
        int crc = 0xffff;
        for (int i = 0; i < length; i++) {
            crc = (crc >>> 8) ^ CRC[(crc ^ frame[i]) & 0xff];
        }
        return crc ^ 0xffff;
    }

    /** Divides an octet by x^16 + x^12 + x^5 + 1, lowest bit first (Q.921 2.7). */
    private static int divide(int octet) {
        int crc = octet;
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc >>> 1) ^ ((crc & 1) * 0x8408);
        }
        return crc;
    }

    /** Turns an octet from the order of a frame into that of the line, or back. */
    static int reversed(int octet) {
        return Integer.reverse(octet) >>> 24;
    }

    /** Tells whether an octet in line order, behind so many ones, has no run of five ones and so no stuffing or flag. */
    static boolean isPlain(int onesBefore, int octet) {
        int bits = (((1 << onesBefore) - 1) << 8) | octet;
        return (bits & (bits >> 1) & (bits >> 2) & (bits >> 3) & (bits >> 4)) == 0;
    }
}
