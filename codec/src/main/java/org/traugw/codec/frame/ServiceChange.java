package org.traugw.codec.frame;

import java.util.Arrays;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;

/** Says which changes of service count only when the next frame repeats them. Only the uplink has such. */
final class ServiceChange {
    /** For each codec, a bit for each frame type that one wrong bit can make of its frames at 16 kbit/s. */
    private static final int[] NEIGHBOURS =
            Arrays.stream(Codec.values()).mapToInt(ServiceChange::neighbours).toArray();

    private final Rate rate;
    private final Direction direction;

    ServiceChange(Rate rate, Direction direction) {
        this.rate = rate;
        this.direction = direction;
    }

    /** Takes the running codec, and the type of a sound frame of another one. */
    boolean needsRepeating(Codec running, FrameType type) {
        // TS 48.061 6.4 asks for it between half-rate speech and data.
        boolean halfRate = (running == Codec.HR && type == FrameType.DATA_HR)
                || (running == Codec.DATA_4800_HR && type == FrameType.HR);
        // At 8 kbit/s the type has a parity bit.
        boolean oneBitAway = rate == Rate.KBIT_16 && (NEIGHBOURS[running.ordinal()] & (1 << type.ordinal())) != 0;
        return direction == Direction.UPLINK && (halfRate || oneBitAway);
    }

    private static int neighbours(Codec codec) {
        // Any speech call may have configuration frames. Of their neighbours, EFR has its CRCs and this one has none.
        int neighbours = codec.isSpeech() ? 1 << FrameType.EXTENDED_DATA.ordinal() : 0;
        for (FrameType own : typesOf(codec)) {
            for (FrameType other : FrameType.values()) {
                // A type is its own neighbour, since 4.8 and 9.6 kbit/s differ only in C6.
                if (Integer.bitCount(own.code(Direction.UPLINK) ^ other.code(Direction.UPLINK)) <= 1) {
                    neighbours |= 1 << other.ordinal();
                }
            }
        }
        return neighbours;
    }

    private static List<FrameType> typesOf(Codec codec) {
        return switch (codec) {
            case FR -> List.of(FrameType.FR, FrameType.IDLE_SPEECH);
            case EFR -> List.of(FrameType.EFR, FrameType.IDLE_SPEECH);
            case HR -> List.of(FrameType.HR, FrameType.IDLE_SPEECH);
            case AMR -> List.of(FrameType.AMR);
            case AMR_WB -> List.of(FrameType.AMR_WB);
            case DATA_4800, DATA_9600 -> List.of(FrameType.DATA);
            case DATA_4800_HR -> List.of(FrameType.DATA_HR);
            case DATA_14400 -> List.of(FrameType.DATA_14_5, FrameType.EXTENDED_DATA);
        };
    }
}
