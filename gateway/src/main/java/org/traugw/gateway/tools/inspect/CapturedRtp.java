package org.traugw.gateway.tools.inspect;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/** An RTP packet of a capture, copied out of its view so that it can wait for its turn. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record CapturedRtp(long micros, int payloadType, int sequence, int timestamp, int ssrc, byte[] octets) {
    private static final int FIRST_DYNAMIC_TYPE = 96;

    /** Returns null for anything else, RTCP included. */
    static @Nullable CapturedRtp parse(Datagram datagram) {
        byte[] data = datagram.payload();
        RtpPacket packet = new RtpPacket();
        if (!packet.wrap(data, data.length)) {
            return null;
        }
        byte[] payload = Arrays.copyOfRange(data, packet.offset(), packet.offset() + packet.length());
        return new CapturedRtp(
                datagram.micros(), packet.payloadType(), packet.sequence(), packet.timestamp(), packet.ssrc(), payload);
    }

    boolean isFollowedBy(CapturedRtp other) {
        return FlowProtocol.isSoonAfter(other.sequence, sequence);
    }

    /** Tells whether the other is the very next packet of a steady stream. */
    boolean isJustBefore(CapturedRtp other) {
        return other.sequence == (char) (sequence + 1)
                && other.payloadType == payloadType
                && other.length() == length()
                && other.timestamp - timestamp > 0;
    }

    /** Tells whether the other is the next of a stream of equal payloads, one for each 20 ms at 16 kHz. */
    boolean isSduBefore(CapturedRtp other) {
        return hasDynamicType() && isJustBefore(other) && other.timestamp - timestamp == 2 * RtpPacket.FRAME;
    }

    boolean hasDynamicType() {
        return payloadType >= FIRST_DYNAMIC_TYPE;
    }

    /** Tells whether it has the form of a key or a tone (RFC 4733 2.3): a low event code, and the reserved bit clear. */
    boolean mayBeTelephoneEvent() {
        return hasDynamicType() && length() == 4 && (octets[0] & 0xc0) == 0 && (octets[1] & 0x40) == 0;
    }

    /** Tells whether the timestamp counts this packet's octets, as it does in a 64 kbit/s stream. */
    boolean countsOctetsTo(CapturedRtp other) {
        return isFollowedBy(other) && other.timestamp - timestamp == (char) (other.sequence - sequence) * length();
    }

    int length() {
        return octets.length;
    }
}
