package org.traugw.codec.data;

import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/**
 * 20 ms of a synchronous 14.4 kbit/s stream with their two M bits, in a traffic frame. With {@link ATrauFrame} this is
 * the RAA'' function (TS 48.020 clause 12); with the encoder and decoder of E-TRAU frames it is RAE (12a), in which the
 * substitution of RAA'' and its undoing by RAA' cancel out.
 */
public final class DataBlock {
    public static final int DATA_BITS = 288;

    /** The bits of {@link #mBits}. */
    public static final int M1 = 2;

    public static final int M2 = 1;

    private DataBlock() {}

    /** Makes a data frame of a stream's 288 bits from bit {@code at} on. */
    public static void write(long[] stream, int at, int mBits, TrafficFrame frame) {
        frame.start(Codec.DATA_14400, FrameClass.DATA);
        Bits.copy(stream, at, frame.bits(), 0, DATA_BITS);
        Bits.set(frame.bits(), DATA_BITS, 2, mBits);
    }

    /** Copies a frame's 288 bits into a stream from bit {@code at} on. */
    public static void read(TrafficFrame frame, long[] stream, int at) {
        Bits.copy(frame.bits(), 0, stream, at, DATA_BITS);
    }

    public static int mBits(TrafficFrame frame) {
        return (int) Bits.get(frame.bits(), DATA_BITS, 2);
    }
}
