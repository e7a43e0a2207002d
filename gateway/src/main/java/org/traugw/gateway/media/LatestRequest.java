package org.traugw.gateway.media;

import org.traugw.codec.Amr;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.wire.RtpPacket;

/** The far end's newest AMR mode request. It does not wait in the jitter buffer with the speech that brought it. */
final class LatestRequest {
    /** A packet further back than this is of a sender that has started again (RFC 3550 A.1). */
    private static final int MAX_MISORDER = 100;

    private int request = Amr.UNKNOWN;
    private int ssrc;
    private int sequence;

    void take(RtpPacket packet, TrafficFrame frame) {
        int ahead = (short) (packet.sequence() - sequence);
        boolean overtaken = request != Amr.UNKNOWN && packet.ssrc() == ssrc && ahead < 0 && ahead > -MAX_MISORDER;
        if (frame.request() != Amr.UNKNOWN && !overtaken) {
            request = frame.request();
            ssrc = packet.ssrc();
            sequence = packet.sequence();
        }
    }

    int request() {
        return request;
    }
}
