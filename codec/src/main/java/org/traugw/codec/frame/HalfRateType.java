package org.traugw.codec.frame;

import org.traugw.codec.Direction;

/** C1 to C5 of the frames at 8 kbit/s other than AMR's: three bits of type, UFE or uplink a 1, and odd parity. */
final class HalfRateType {
    private static final Field FIELD = Structure.HALF_SPEECH.field(Span.c(1, 5));
    private static final int NO_ERROR = 0b10;

    private HalfRateType() {}

    static FrameType of(TrauFrame frame, Direction direction) {
        int code = FIELD.get(frame);
        if (Integer.bitCount(code) % 2 == 0 || (direction == Direction.UPLINK && (code & NO_ERROR) == 0)) {
            return FrameType.UNDEFINED;
        }
        return switch (code >> 2) {
            case 0b000 -> FrameType.HR;
            case 0b001 -> FrameType.DATA_HR;
            case 0b010 -> FrameType.OAM;
            case 0b111 -> FrameType.CONFIGURATION;
            default -> FrameType.UNDEFINED;
        };
    }

    static boolean reportsError(TrauFrame frame) {
        return (FIELD.get(frame) & NO_ERROR) == 0;
    }

    static void write(FrameType type, boolean uplinkFrameError, TrauFrame frame) {
        int number = type == FrameType.HR ? 0b000 : type == FrameType.DATA_HR ? 0b001 : 0b010;
        FIELD.set(frame, withParity((number << 2) | (uplinkFrameError ? 0 : NO_ERROR)));
    }

    /** Sets the lowest bit so that the number of ones is odd. */
    static int withParity(int code) {
        return code | (~Integer.bitCount(code) & 1);
    }
}
