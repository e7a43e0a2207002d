package org.traugw.codec.frame;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.FrameClass;

/** The codes of AMR's Frame_Classification and No_Speech_Classification (GSM 08.60 3.5.1.2). */
final class AmrCodes {
    static final int NO_SPEECH = 0b00;

    /** D58 to D92 of a No_Speech frame that has no comfort noise parameters. */
    static final long[] SPARE = {-1, -1, -1, -1, -1};

    private AmrCodes() {}

    static FrameClass speechClass(int classification) {
        return switch (classification) {
            case 0b11 -> FrameClass.SPEECH_GOOD;
            case 0b10 -> FrameClass.SPEECH_DEGRADED;
            default -> FrameClass.SPEECH_BAD;
        };
    }

    static int classification(FrameClass frameClass) {
        return switch (frameClass) {
            case SPEECH_GOOD -> 0b11;
            case SPEECH_DEGRADED -> 0b10;
            case SPEECH_BAD -> 0b01;
            default -> NO_SPEECH;
        };
    }

    /** Returns null for a spare code. */
    static @Nullable FrameClass noSpeechClass(int code) {
        return switch (code) {
            case 0b111 -> FrameClass.SID_FIRST;
            case 0b110 -> FrameClass.ONSET;
            case 0b101 -> FrameClass.SID_UPDATE;
            case 0b100 -> FrameClass.SID_BAD;
            case 0b000 -> FrameClass.NO_DATA;
            default -> null;
        };
    }

    static int noSpeechCode(FrameClass frameClass) {
        return switch (frameClass) {
            case SID_FIRST -> 0b111;
            case ONSET -> 0b110;
            case SID_UPDATE -> 0b101;
            case SID_BAD -> 0b100;
            default -> 0b000;
        };
    }

    static boolean hasComfortNoise(FrameClass frameClass) {
        return frameClass == FrameClass.SID_UPDATE || frameClass == FrameClass.SID_BAD;
    }
}
