package org.traugw.gateway.channel;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.TrauFrame;

/** 20 ms from the BTS. Each handler adds what it finds out. */
final class Uplink {
    // From the sync handler
    final TrauFrame frame;
    FrameSync.Event event = FrameSync.Event.NONE;
    long number;

    /** How far the frame was off the phase of the one before, in steps of 125 µs. */
    int shift;

    // From the framing handler
    final TrafficFrame traffic = new TrafficFrame();
    FrameType type = FrameType.UNDEFINED;
    Integrity integrity = Integrity.INTACT;

    @Nullable
    Codec codec;

    Uplink(Rate rate) {
        frame = new TrauFrame(rate);
    }
}
