package org.traugw.gateway.wire;

/**
 * A view of an RTP packet (RFC 3550 5.1), pointed at one datagram after another.
 *
 * <pre>
 * | V:2 P:1 X:1 CC:4 | M:1 PT:7 | sequence:16 | timestamp:32 | SSRC:32 | CSRCs | extension | payload | padding |
 * </pre>
 */
public final class RtpPacket {
    public static final int HEADER = 12;

    /** Timestamp units in 20 ms, at 8000 Hz. */
    public static final int FRAME = 160;

    private byte[] data = {};
    private int offset;
    private int length;
    private int frameUnits = FRAME;

    /** Tells RTCP from RTP by the second octet (RFC 5761 clause 4). */
    public static boolean isRtcp(byte[] data, int length) {
        return length >= 2 && (data[0] & 0xc0) == 0x80 && (data[1] & 0xe0) == 0xc0;
    }

    /** Points at a datagram, and tells whether it is RTP. */
    public boolean wrap(byte[] datagram, int size) {
        if (size < HEADER || (datagram[0] & 0xc0) != 0x80 || isRtcp(datagram, size)) {
            return false;
        }
        int start = HEADER + 4 * (datagram[0] & 15);
        if ((datagram[0] & 0x10) != 0) {
            if (start + 4 > size) {
                return false;
            }
            start += 4 + 4 * Octets.get16(datagram, start + 2);
        }
        boolean padded = (datagram[0] & 0x20) != 0;
        int padding = padded ? datagram[size - 1] & 0xff : 0;
        data = datagram;
        offset = start;
        length = size - padding - start;
        return length >= 0 && padded == (padding > 0);
    }

    /** Tells whether a datagram starts with a header of {@link #HEADER} octets: one with no CSRC, extension or padding. */
    public static boolean hasPlainHeader(byte[] data, int length) {
        return length >= HEADER && data[0] == (byte) 0x80;
    }

    /** Reads the payload type of a datagram that is known to be RTP. */
    public static int payloadType(byte[] data) {
        return data[1] & 0x7f;
    }

    /** Writes a header with no options. */
    public static void writeHeader(byte[] out, boolean marker, int payloadType, int sequence, int timestamp, int ssrc) {
        out[0] = (byte) 0x80;
        out[1] = (byte) ((marker ? 0x80 : 0) | payloadType);
        Octets.put16(out, 2, sequence);
        Octets.put32(out, 4, timestamp);
        Octets.put32(out, 8, ssrc);
    }

    /** Returns the timestamp units in 20 ms of this stream. */
    public int frameUnits() {
        return frameUnits;
    }

    public void setClockRate(int rate) {
        frameUnits = rate / 50;
    }

    public boolean marker() {
        return data[1] < 0;
    }

    public int payloadType() {
        return payloadType(data);
    }

    public int sequence() {
        return Octets.get16(data, 2);
    }

    public int timestamp() {
        return Octets.get32(data, 4);
    }

    public int ssrc() {
        return Octets.get32(data, 8);
    }

    /** Returns the whole datagram, in which the payload starts at {@link #offset()}. */
    public byte[] data() {
        return data;
    }

    public int offset() {
        return offset;
    }

    /** Returns the payload's length. */
    public int length() {
        return length;
    }
}
