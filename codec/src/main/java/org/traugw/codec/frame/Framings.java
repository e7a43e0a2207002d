package org.traugw.codec.frame;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;

/** The framing of each codec that a sub-slot can carry, with the state that one direction of it needs. */
final class Framings {
    private static final int CODECS = Codec.values().length;

    private final Rate rate;
    private final Direction direction;
    private final ModePhase narrowband;
    private final ModePhase wideband = new ModePhase(AmrWb.HIGHEST_CARRIED);
    private final @Nullable Framing[] byCodec = new Framing[CODECS];
    private ModePhase sending;

    Framings(Rate rate, Direction direction) {
        this.rate = rate;
        this.direction = direction;
        narrowband = new ModePhase(Amr.highestMode(rate));
        sending = narrowband;
    }

    /** Returns null for a codec that has no frames at this rate. */
    @Nullable
    Framing of(Codec codec) {
        if (byCodec[codec.ordinal()] == null) {
            byCodec[codec.ordinal()] = rate == Rate.KBIT_16 ? at16(codec) : at8(codec);
        }
        return byCodec[codec.ordinal()];
    }

    private Framing at16(Codec codec) {
        return switch (codec) {
            case FR -> new SpeechFraming(codec, FrameType.FR, SpeechLayouts.FR, direction);
            case EFR -> new SpeechFraming(codec, FrameType.EFR, SpeechLayouts.EFR, direction);
            case HR -> new SpeechFraming(codec, FrameType.HR, HalfRateLayouts.HR_16, direction);
            case AMR -> new AmrFraming(direction, narrowband);
            case AMR_WB -> new AmrWbFraming(direction, wideband);
            case DATA_4800, DATA_9600, DATA_4800_HR -> new DataFraming(direction);
            case DATA_14400 -> new ExtendedDataFraming(direction);
        };
    }

    private @Nullable Framing at8(Codec codec) {
        return switch (codec) {
            case HR -> new HalfRateSpeechFraming(direction);
            case AMR -> new HalfRateAmrFraming(direction, narrowband);
            case DATA_4800_HR -> new HalfRateDataFraming(direction);
            default -> null;
        };
    }

    /** Returns null for a type that carries no traffic. */
    @Nullable
    Framing of(FrameType type, @Nullable Codec running) {
        return switch (type) {
            case FR -> of(Codec.FR);
            case EFR -> of(Codec.EFR);
            case AMR -> of(Codec.AMR);
            case AMR_WB -> of(Codec.AMR_WB);
            case HR -> of(Codec.HR);
            case IDLE_SPEECH -> of(running == Codec.EFR || running == Codec.HR ? running : Codec.FR);
            case DATA -> of(Codec.DATA_9600);
            case DATA_HR -> of(Codec.DATA_4800_HR);
            case DATA_14_5, EXTENDED_DATA -> of(Codec.DATA_14400);
            case OAM, CONFIGURATION, UNDEFINED -> null;
        };
    }

    /** Hears that a sender changes to a codec. AMR and AMR-WB each have their own modes, but the RIF runs on. */
    void sendNext(Codec codec) {
        ModePhase next = codec == Codec.AMR_WB ? wideband : narrowband;
        next.follow(sending);
        sending = next;
    }

    /** Returns the sender's phase. */
    ModePhase phase() {
        return sending;
    }
}
