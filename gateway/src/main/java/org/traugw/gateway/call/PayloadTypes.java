package org.traugw.gateway.call;

import org.traugw.codec.Codec;

/** The RTP payload types of TS 48.103 table 5.4.2.2.1. */
public final class PayloadTypes {
    public static final int CLEARMODE = 120;

    private PayloadTypes() {}

    public static int of(Codec codec) {
        return switch (codec) {
            case FR -> 3;
            case EFR -> 110;
            case AMR -> 112;
            case DATA_4800, DATA_9600, DATA_14400 -> CLEARMODE;
        };
    }
}
