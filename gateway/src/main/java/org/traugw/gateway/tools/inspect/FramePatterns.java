package org.traugw.gateway.tools.inspect;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.Integrity;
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

    /** Tells whether the octets are a whole frame by their length and leading zeros, or an idle pattern in its place. */
    static boolean looksLikeFrame(byte[] octets) {
        TrauFrame frame = frame(octets);
        return frame != null
                && (frame.isIdlePattern() || (octets[0] | octets[frame.rate().width() - 1]) == 0 || isAmr740(frame));
    }

    /** Its pattern is the only one that does not start with eight zeros. */
    private static boolean isAmr740(TrauFrame frame) {
        return frame.rate() == Rate.KBIT_8
                && new FrameDecoder(Rate.KBIT_8, Direction.UPLINK).decode(frame, new TrafficFrame())
                        == Integrity.INTACT;
    }
}
