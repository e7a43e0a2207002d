package org.traugw.gateway.channel;

import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameSerializer;
import org.traugw.codec.frame.TrauFrame;

/** 20 ms for the BTS. It travels up the pipeline as a user event, when a frame is due, and comes back as a write. */
final class Downlink {
    final TrafficFrame traffic = new TrafficFrame();
    final TrauFrame frame;
    final FrameSerializer serializer = new FrameSerializer();

    /** Whether {@link #traffic} is to be encoded. If not, {@link #frame} already holds a pattern. */
    boolean hasTraffic;

    boolean invertPhase;

    /** By how many steps of 125 µs to move the frames after this one. */
    int shift;

    Downlink(Rate rate) {
        frame = new TrauFrame(rate);
    }
}
