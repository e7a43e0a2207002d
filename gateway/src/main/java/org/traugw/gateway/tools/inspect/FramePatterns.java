package org.traugw.gateway.tools.inspect;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.TrauFrame;

/** What 20 ms of a sub-slot look like, short of decoding them. */
final class FramePatterns {
    static final int FRAME_MICROS = 20_000;
    static final int OCTET_MICROS = 125;

    private FramePatterns() {}

    /** Returns the octets as a frame, or null if no rate has frames of their length. */
    static @Nullable TrauFrame frame(byte[] octets) {
        for (Rate rate : Rate.values()) {
            if (rate.frameBits() == 8 * octets.length) {
                TrauFrame frame = new TrauFrame(rate);
                frame.read(octets, 0);
                return frame;
            }
        }
        return null;
    }

    static byte[] octets(TrauFrame frame) {
        byte[] octets = new byte[frame.length()];
        frame.write(octets, 0);
        return octets;
    }
}
