package org.traugw.gateway.media;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.rtp.RtpSession;

/** The RTP payload types of TS 48.103 table 5.4.2.2.1, and Osmocom's for the formats that it lacks. */
public final class PayloadTypes {
    public static final int CLEARMODE = 120;
    public static final int REDUNDANT_DATA = 121;
    private static final int IUUP = 96;
    private static final int COMPACT_DATA = 127;

    private PayloadTypes() {}

    /** A codec that lacks the format has the type of its standard one. */
    public static int of(Codec codec, PayloadFormat format) {
        if (format.isIuUp()) {
            return IUUP;
        }
        if (format.isPcm()) {
            return format == PayloadFormat.PCMA ? 8 : 0;
        }
        if (!codec.isSpeech()) {
            return format == PayloadFormat.TW_TS_007 ? COMPACT_DATA : CLEARMODE;
        }
        return switch (codec) {
            case FR -> 3;
            case EFR -> 110;
            case HR -> 111;
            case AMR_WB -> 113;
            default -> 112;
        };
    }

    /** Returns the rate of the timestamps, in Hz. The codec is null if it is not known. */
    public static int clockRate(@Nullable Codec codec, PayloadFormat format) {
        return codec == Codec.AMR_WB || format.isIuUp() ? 16_000 : RtpSession.CLOCK_RATE;
    }
}
