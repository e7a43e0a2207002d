package org.traugw.gateway.tools.inspect;

import org.jspecify.annotations.Nullable;

/** Where frames are found: in which stream of a capture, and in which timeslot of a stream that has several. */
record FrameOrigin(@Nullable Integer stream, @Nullable Integer timeslot) {
    static final FrameOrigin FILE = new FrameOrigin(null, null);

    FrameOrigin timeslot(int number) {
        return new FrameOrigin(stream, number);
    }
}
