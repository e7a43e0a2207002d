package org.traugw.gateway.inspect;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.capture.Datagram;

/** An RTP packet (RFC 3550 5.1). */
record RtpPacket(long micros, int payloadType, int sequence, int timestamp, int ssrc, ByteBuffer payload) {
    private static final int HEADER = 12;

    /** Returns null for anything else, RTCP included. */
    static @Nullable RtpPacket parse(Datagram datagram) {
        ByteBuffer data = datagram.payload();
        int end = data.limit();
        if (end < HEADER || (data.get(0) & 0xc0) != 0x80) {
            return null;
        }
        int type = data.get(1) & 0x7f;
        int start = HEADER + 4 * (data.get(0) & 15);
        if ((data.get(0) & 0x10) != 0) {
            start += 4 + (start + 4 <= end ? 4 * data.getChar(start + 2) : 0);
        }
        if ((data.get(0) & 0x20) != 0) {
            end -= data.get(end - 1) & 0xff;
        }
        // RTCP's packet types 200 to 207 read as these payload types.
        if (start > end || (type >= 72 && type <= 79)) {
            return null;
        }
        return new RtpPacket(
                datagram.micros(),
                type,
                data.getChar(2),
                data.getInt(4),
                data.getInt(8),
                data.slice(start, end - start));
    }

    boolean isFollowedBy(RtpPacket other) {
        return ssrc == other.ssrc && Protocol.isSoonAfter(other.sequence, sequence);
    }

    /** Tells whether the timestamp counts this packet's octets, as it does in a 64 kbit/s stream. */
    boolean countsOctetsTo(RtpPacket other) {
        return isFollowedBy(other) && other.timestamp - timestamp == (char) (other.sequence - sequence) * length();
    }

    int length() {
        return payload.limit();
    }

    byte[] octets() {
        return Protocol.octets(payload, 0, length());
    }
}
