package org.traugw.gateway.tools.inspect;

import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.TrauFrame;

/**
 * Judges how far the successive candidates of one sub-slot show that there are TRAU frames. The sync pattern alone says
 * little: after a run of zeros, an idle pattern or A-law silence supplies all its other bits.
 */
final class FrameEvidence {
    enum Grade {
        NONE,
        /** It has the sync pattern, but its type, control bits or CRC are wrong, or it has none that could be. */
        FRAMED,
        /** It is of a defined type, with sound control bits, in one direction or the other. */
        SOUND
    }

    private final OneWayDecoder up;
    private final OneWayDecoder down;

    FrameEvidence(Rate rate) {
        up = new OneWayDecoder(rate, Direction.UPLINK);
        down = new OneWayDecoder(rate, Direction.DOWNLINK);
    }

    Grade grade(TrauFrame frame) {
        up.decode(frame);
        down.decode(frame);
        if (isSound(up) || isSound(down)) {
            return Grade.SOUND;
        }
        return up.integrity == Integrity.BAD_SYNC ? Grade.NONE : Grade.FRAMED;
    }

    /** A configuration frame does not count, since a click in a run of ones reads as one. */
    private static boolean isSound(OneWayDecoder reading) {
        return reading.integrity == Integrity.INTACT && reading.decoder.type() != FrameType.CONFIGURATION;
    }
}
