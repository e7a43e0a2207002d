package org.traugw.gateway.media.transcode;

import org.traugw.codec.payload.PayloadFormat;

/** ITU-T G.711, for samples of 16 bits. An octet is a sign, a segment of three bits, and a step of four within it. */
public enum G711 {
    A_LAW {
        @Override
        public byte compress(short sample) {
            int magnitude = (sample < 0 ? ~sample : sample) >> 4;
            int segment = Math.max(0, 28 - Integer.numberOfLeadingZeros(magnitude));
            int step = (magnitude >> Math.max(0, segment - 1)) & 15;
            return (byte) (((sample < 0 ? 0 : SIGN) | (segment << 4) | step) ^ EVEN_BITS);
        }

        @Override
        public short expand(byte octet) {
            int code = octet ^ EVEN_BITS;
            int segment = (code >> 4) & 7;
            int middle = ((code & 15) << 4) + 8;
            int magnitude = segment == 0 ? middle : (middle + 256) << (segment - 1);
            return (short) (code < 0 ? magnitude : -magnitude);
        }
    },
    MU_LAW {
        @Override
        public byte compress(short sample) {
            int biased = Math.min(Short.MAX_VALUE, (sample < 0 ? ~sample : sample) + BIAS);
            int segment = 24 - Integer.numberOfLeadingZeros(biased);
            return (byte) ~((sample < 0 ? SIGN : 0) | (segment << 4) | ((biased >> (segment + 3)) & 15));
        }

        @Override
        public short expand(byte octet) {
            int code = ~octet;
            int magnitude = ((((code & 15) << 3) + BIAS) << ((code >> 4) & 7)) - BIAS;
            return (short) (code < 0 ? -magnitude : magnitude);
        }
    };

    private static final int SIGN = 0x80;
    private static final int EVEN_BITS = 0x55;
    private static final int BIAS = 132;

    public static G711 of(PayloadFormat format) {
        return format == PayloadFormat.PCMA || format == PayloadFormat.NB_PCMA ? A_LAW : MU_LAW;
    }

    public abstract byte compress(short sample);

    public abstract short expand(byte octet);
}
