package org.traugw.gateway.wire;

/**
 * The fields of one RTP packet in a multiplexed datagram (TS 48.103 5.5.2), which is a run of such entries.
 *
 * <pre>
 * | T:1 destination port / 2:15 | length:8 | R:1 source port / 2:15 | an RTP packet, or with T a short header and a payload |
 *
 * short header: | sequence:8 | timestamp:16 | M:1 PT:7 |
 * </pre>
 */
public final class MultiplexEntry {
    public static final int HEADER = 5;

    /** The most that may follow the header. */
    public static final int MAX_CONTENT = 255;

    /** The octets of a short header on AoIP, and on Nb under SIP-I. */
    public static final int SHORT_HEADER = 4;

    /** With Nb UP framing, it lacks the marker and the payload type (TS 29.414 6.4.2.4). Nothing in an entry tells which. */
    public static final int NB_SHORT_HEADER = 3;

    private static final int SHORT = 0x8000;

    private MultiplexEntry() {}

    /** Returns the size of the entry at a place, with its header, or 0 if the datagram ends before the entry does. */
    public static int size(byte[] data, int at, int end) {
        return at + HEADER <= end && at + HEADER + length(data, at) <= end ? HEADER + length(data, at) : 0;
    }

    /** Returns how many octets follow the header. */
    public static int length(byte[] data, int at) {
        return data[at + 2] & 0xff;
    }

    public static boolean isShort(byte[] data, int at) {
        return data[at] < 0;
    }

    public static int destinationPort(byte[] data, int at) {
        return 2 * (Octets.get16(data, at) & 0x7fff);
    }

    public static int sourcePort(byte[] data, int at) {
        return 2 * (Octets.get16(data, at + 3) & 0x7fff);
    }

    /** Tells whether a whole entry holds a short header of this size, or a full one of RTP. RTCP is never multiplexed. */
    public static boolean isSound(byte[] data, int at, int shortHeader) {
        int length = length(data, at);
        int start = at + HEADER;
        if (isShort(data, at)) {
            return length >= shortHeader && (shortHeader == NB_SHORT_HEADER || !isRtcpType(data[start + 3]));
        }
        return length >= RtpPacket.HEADER && (data[start] & 0xc0) == 0x80 && !isRtcpType(data[start + 1]);
    }

    private static boolean isRtcpType(byte second) {
        return (second & 0xe0) == 0xc0;
    }

    /** Returns the low eight bits of a sound entry's sequence number. */
    public static int sequence(byte[] data, int at) {
        return data[at + HEADER + (isShort(data, at) ? 0 : 3)] & 0xff;
    }

    /**
     * Writes the entry for an RTP packet, and returns where it ends.
     *
     * @param header the octets to make of the packet's header, which has no options: {@link RtpPacket#HEADER} or a short size
     */
    public static int write(
            byte[] out, int at, int sourcePort, int destinationPort, int header, byte[] packet, int length) {
        int payload = length - RtpPacket.HEADER;
        int start = at + HEADER;
        boolean full = header == RtpPacket.HEADER;
        Octets.put16(out, at, (full ? 0 : SHORT) | (destinationPort / 2));
        out[at + 2] = (byte) (header + payload);
        Octets.put16(out, at + 3, sourcePort / 2);
        if (full) {
            System.arraycopy(packet, 0, out, start, length);
            return start + length;
        }
        out[start] = packet[3];
        Octets.put16(out, start + 1, Octets.get16(packet, 6));
        if (header == SHORT_HEADER) {
            out[start + 3] = packet[1];
        }
        System.arraycopy(packet, RtpPacket.HEADER, out, start + header, payload);
        return start + header + payload;
    }
}
