package org.traugw.gateway.call;

import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.rtp.RtpPacket;

/** How one codec travels over RTP. A call swaps it when its codec or payload format changes. */
interface Media {
    /** Takes every 20 ms of the uplink, and sends what the format has for it. The index tells an HSCSD call's sub-slots apart. */
    void uplink(int index, TrafficFrame frame, long number);

    void receive(RtpPacket packet);

    /** Gives the next 20 ms of the downlink, or leaves the frame as it is. */
    void downlink(int index, TrafficFrame frame);

    /** Drops what is buffered, because nobody has been asking for it. */
    void flush();

    /** Returns how much is buffered. */
    int bufferedMillis();
}
