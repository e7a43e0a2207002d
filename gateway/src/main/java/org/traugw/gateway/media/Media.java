package org.traugw.gateway.media;

import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.wire.RtpPacket;

/** How one codec travels over RTP. A call swaps it when its codec or payload format changes. */
interface Media {
    /** Takes every 20 ms of the uplink, and sends what the format has for it. The index is the sub-slot's subcircuit. */
    void uplink(int index, TrafficFrame frame, long number);

    /** Hears that the far end gets no more for now: it is to be another, or all the call's sub-slots are idle. It may be told again. */
    default void endUplink() {}

    void receive(RtpPacket packet);

    /** Takes a telephone event, which only a transcoder can play. */
    default void receiveEvent(RtpPacket packet) {}

    /** Hears of a packet that holds no media, though it may have used up a sequence number of the stream. */
    void pass(RtpPacket packet);

    /** Hears that the next downlink frame will be asked for so many steps of 125 µs later. */
    default void shift(int steps) {}

    /** Gives the next 20 ms of the downlink, or leaves the frame as it is. */
    void downlink(int index, TrafficFrame frame);

    /** Tells whether the last frame of the downlink was encoded from samples that stand in for missing ones. */
    default boolean isConcealing() {
        return false;
    }

    /** Drops what is buffered, because nobody has been asking for it. */
    void flush();

    /** Ends its stream, and frees what the collector would not. */
    default void close() {}

    /** Returns how much is buffered. */
    int bufferedMillis();
}
