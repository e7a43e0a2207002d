package org.traugw.gateway.inspect;

import org.jspecify.annotations.Nullable;

/** Where frames are found: in which stream of a capture, and in which timeslot of a stream that has several. */
record Place(@Nullable Integer stream, @Nullable Integer timeslot) {
    static final Place FILE = new Place(null, null);

    Place timeslot(int number) {
        return new Place(stream, number);
    }
}
