package org.traugw.codec.frame;

import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;

/** Says which changes of the uplink's service count only when the next frame repeats them. */
final class ServiceChange {
    private ServiceChange() {}

    /** Takes the running codec, and the type of a sound frame of another one. */
    static boolean needsRepeating(Codec running, FrameType type, TrauFrame frame) {
        // TS 48.061 6.4 asks for it between half-rate speech and data.
        if ((running == Codec.HR && type == FrameType.DATA_HR)
                || (running == Codec.DATA_4800_HR && type == FrameType.HR)) {
            return true;
        }
        // At 8 kbit/s the type has a parity bit. At 16 kbit/s one wrong bit can make a sound frame of another service.
        return frame.rate() == Rate.KBIT_16 && isOneBitFromFrameOf(running, type);
    }

    private static boolean isOneBitFromFrameOf(Codec running, FrameType type) {
        // Any speech call may have configuration frames. Of their neighbours, EFR has its CRCs and this one has none.
        if (running.isSpeech() && type == FrameType.EXTENDED_DATA) {
            return true;
        }
        return switch (running) {
            case FR -> isNear(type, FrameType.FR) || isNear(type, FrameType.IDLE_SPEECH);
            case EFR -> isNear(type, FrameType.EFR) || isNear(type, FrameType.IDLE_SPEECH);
            case HR -> isNear(type, FrameType.HR) || isNear(type, FrameType.IDLE_SPEECH);
            case AMR -> isNear(type, FrameType.AMR);
            // These two have the same type, and differ in C6.
            case DATA_4800, DATA_9600 -> isNear(type, FrameType.DATA);
            case DATA_4800_HR -> isNear(type, FrameType.DATA_HR);
            case DATA_14400 -> isNear(type, FrameType.DATA_14_5) || isNear(type, FrameType.EXTENDED_DATA);
        };
    }

    private static boolean isNear(FrameType one, FrameType other) {
        return Integer.bitCount(one.code(Direction.UPLINK) ^ other.code(Direction.UPLINK)) <= 1;
    }
}
