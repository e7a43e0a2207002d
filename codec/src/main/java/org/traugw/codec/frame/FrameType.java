package org.traugw.codec.frame;

import java.util.Arrays;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;

/** The frame types, with their codes in C1 to C5 at 16 kbit/s, uplink and downlink (GSM 08.60 3.5, TS 48.061). */
public enum FrameType {
    FR(0b00010, 0b11100),
    EFR(0b11010, 0b11010),
    AMR(0b00110, 0b00110),
    HR(0b00011, 0b11101),
    IDLE_SPEECH(0b10000, 0b01110),
    OAM(0b00101, 0b11011),
    DATA(0b01000, 0b10110),
    DATA_HR(0b01001, 0b10111),
    /** The data frame that synchronises a 14.5 kbit/s call. */
    DATA_14_5(0b10100, 0b10100),
    EXTENDED_DATA(0b11111, 0b11111),
    /** A TFO configuration frame, from Release 5 of TS 48.060 on. */
    CONFIGURATION(0b11110, 0b11110),
    /** Any code that is not defined for the direction. */
    UNDEFINED(-1, -1),
    /** AMR-WB's frame, or the main part of one at 32 kbit/s (TS 48.060 5.5.1.3.1). */
    AMR_WB(0b01010, 0b01010);

    static final Field FIELD = Structure.SPEECH.field(Span.c(1, 5));

    private static final FrameType[] BY_UPLINK_CODE = index(Direction.UPLINK);
    private static final FrameType[] BY_DOWNLINK_CODE = index(Direction.DOWNLINK);

    private final int uplinkCode;
    private final int downlinkCode;

    FrameType(int uplinkCode, int downlinkCode) {
        this.uplinkCode = uplinkCode;
        this.downlinkCode = downlinkCode;
    }

    public static FrameType of(TrauFrame frame, Direction direction) {
        if (frame.rate() == Rate.KBIT_8) {
            return SyncPattern.of(frame) == SyncPattern.HALF ? HalfRateType.of(frame, direction) : AMR;
        }
        return (direction == Direction.UPLINK ? BY_UPLINK_CODE : BY_DOWNLINK_CODE)[FIELD.get(frame)];
    }

    /** Tells whether this is a frame of a speech or data service. */
    public boolean carriesTraffic() {
        return this != OAM && this != CONFIGURATION && this != UNDEFINED;
    }

    static boolean isExtendedData(TrauFrame frame) {
        return FIELD.get(frame) == EXTENDED_DATA.uplinkCode;
    }

    int code(Direction direction) {
        return direction == Direction.UPLINK ? uplinkCode : downlinkCode;
    }

    void write(TrauFrame frame, Direction direction) {
        FIELD.set(frame, code(direction));
    }

    private static FrameType[] index(Direction direction) {
        FrameType[] byCode = new FrameType[32];
        Arrays.fill(byCode, UNDEFINED);
        for (FrameType type : values()) {
            if (type != UNDEFINED) {
                byCode[type.code(direction)] = type;
            }
        }
        return byCode;
    }
}
