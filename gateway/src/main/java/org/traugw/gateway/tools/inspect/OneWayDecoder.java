package org.traugw.gateway.tools.inspect;

import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.TrauFrame;

/** A sub-slot's frames as they read in one direction. It holds the frame last decoded. */
final class OneWayDecoder {
    final Direction direction;
    final TrafficFrame traffic = new TrafficFrame();
    final FrameDecoder decoder;
    Integrity integrity = Integrity.INTACT;

    OneWayDecoder(Rate rate, Direction direction) {
        this.direction = direction;
        decoder = new FrameDecoder(rate, direction);
    }

    void decode(TrauFrame frame) {
        integrity = decoder.decode(frame, traffic);
    }
}
