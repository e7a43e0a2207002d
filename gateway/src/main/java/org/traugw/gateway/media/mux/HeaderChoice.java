package org.traugw.gateway.media.mux;

import org.traugw.gateway.wire.MultiplexEntry;
import org.traugw.gateway.wire.Octets;
import org.traugw.gateway.wire.RtpPacket;

/** Decides which of a stream's packets can go with a short header: those that any receiver will expand rightly. */
final class HeaderChoice {
    /** So many start a stream (TS 48.103 5.5.2.2), and follow whatever a short header cannot tell. */
    private static final int FULL_HEADERS = 2;

    /** A quarter of the way round the timestamp's 16 bits, so that a receiver can also miss a step. */
    private static final int LONGEST_STEP = 1 << 14;

    private int fullHeadersLeft = FULL_HEADERS;
    private int timestamp;
    private int payloadType;

    /** Has the next packets go with full headers. */
    void restart() {
        fullHeadersLeft = FULL_HEADERS;
    }

    /** Takes the stream's next packet, and tells whether a short header of this size will do for it. */
    boolean allowsShort(byte[] packet, int shortHeader) {
        int step = Octets.get32(packet, 4) - timestamp;
        boolean typeIsTold = shortHeader == MultiplexEntry.SHORT_HEADER;
        if (step > LONGEST_STEP
                || step < -LONGEST_STEP
                || (!typeIsTold && RtpPacket.payloadType(packet) != payloadType)) {
            restart();
        }
        timestamp += step;
        payloadType = RtpPacket.payloadType(packet);
        if (fullHeadersLeft > 0) {
            fullHeadersLeft--;
            return false;
        }
        boolean marker = packet[1] < 0;
        // One full header in each round of the sequence number puts a receiver right that has lost count in an outage.
        return packet[3] != 0 && (typeIsTold || !marker);
    }
}
