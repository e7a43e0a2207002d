package org.traugw.codec.frame;

import org.traugw.codec.TrafficFrame;

/** The coding of one family of TRAU frames, for one direction of one channel. An instance decodes or encodes. */
interface Framing {
    /** Decodes a frame whose framing bits are right. The control bits of {@code out} come cleared. */
    Integrity decode(TrauFrame frame, FrameType type, TrafficFrame out);

    void encode(TrafficFrame in, TrauFrame frame);

    /** Forgets what the last frame told about the next, because another has come between. */
    default void interrupt() {}
}
