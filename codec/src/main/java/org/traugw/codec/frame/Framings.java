package org.traugw.codec.frame;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;

/** The framing of each codec that a sub-slot can carry, with the state that one direction of it needs. */
final class Framings {
    private final Map<Codec, Framing> byCodec = new EnumMap<>(Codec.class);
    private final ModePhase phase = new ModePhase(Amr.HIGHEST_MODE);

    Framings(Rate rate, Direction direction) {
        if (rate == Rate.KBIT_16) {
            byCodec.put(Codec.FR, new SpeechFraming(Codec.FR, FrameType.FR, SpeechLayouts.FR, direction));
            byCodec.put(Codec.EFR, new SpeechFraming(Codec.EFR, FrameType.EFR, SpeechLayouts.EFR, direction));
            byCodec.put(Codec.AMR, new AmrFraming(direction, phase));
            byCodec.put(Codec.DATA_4800, new DataFraming(direction));
            byCodec.put(Codec.DATA_9600, new DataFraming(direction));
            byCodec.put(Codec.DATA_14400, new ExtendedDataFraming(direction));
        }
    }

    @Nullable
    Framing of(@Nullable Codec codec) {
        return byCodec.get(codec);
    }

    /** Returns null for a type that carries no traffic. */
    @Nullable
    Framing of(FrameType type, @Nullable Codec running) {
        return of(
                switch (type) {
                    case FR -> Codec.FR;
                    case EFR -> Codec.EFR;
                    case AMR -> Codec.AMR;
                    case IDLE_SPEECH -> running == Codec.EFR ? Codec.EFR : Codec.FR;
                    case DATA -> Codec.DATA_9600;
                    case DATA_14_5, EXTENDED_DATA -> Codec.DATA_14400;
                    case OAM, CONFIGURATION, UNDEFINED -> null;
                });
    }

    ModePhase phase() {
        return phase;
    }
}
