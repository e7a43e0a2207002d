package org.traugw.gateway.tools.inspect;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;

/**
 * Where frames are found: in which stream of a capture, and in which timeslot of a stream that has several.
 *
 * @param direction the frames' direction, if the stream itself tells it
 */
record FrameOrigin(
        @Nullable Integer stream,
        @Nullable Integer timeslot,
        @Nullable Direction direction) {
    static final FrameOrigin FILE = new FrameOrigin(null, null, null);

    FrameOrigin timeslot(int number) {
        return new FrameOrigin(stream, number, direction);
    }

    FrameOrigin going(@Nullable Direction known) {
        return new FrameOrigin(stream, timeslot, known);
    }
}
