package org.traugw.gateway.media;

import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.DataBlock;
import org.traugw.codec.data.Ra0;
import org.traugw.codec.data.Ra1;
import org.traugw.codec.data.V110Frame;

/** Watches the downlink frames of a data channel for those that can be left out with no user data lost. */
final class DataFill implements Ra0.Listener {
    enum Kind {
        /** Not fill. */
        DATA,
        /** An idle frame, or an RLP frame that the BTS need not send (TS 48.020 15.1.2, 15.2.2). */
        FILL,
        /** The halves of such an RLP frame, which go together or not at all. */
        FIRST_HALF,
        SECOND_HALF,
        /** More of the stop bits between two asynchronous characters (clause 4), with no change of status. */
        STOP_BITS
    }

    /** Of 64 characters. A fast sender leaves out one stop bit in eight, and synchronous data seems to lack every other. */
    private static final int MAX_MISSING_STOPS = 8;

    /** Two frames of ones end any character. */
    private static final int REPEATS = 2;

    // M1 alternates in non-transparent data. The multiframe that it carries otherwise neither does so nor rests for so
    // long.
    private static final int ALTERNATIONS = 16;
    private static final int REPEATS_14400 = 6;

    private static final int E1 = 4;

    private final Ra0 characters = new Ra0(this);
    private long missingStops;

    /** What the last frame had besides user bits, and how many frames of ones before it had the same. */
    private long lastControl;

    private int repeats = -1;
    private int alternations;

    /** Takes every frame, in their order. */
    Kind classify(TrafficFrame frame) {
        if (frame.frameClass() != FrameClass.DATA) {
            characters.reset();
            repeats = -1;
            return Kind.FILL;
        }
        return frame.codec() == Codec.DATA_14400 ? classifyBlock(frame) : classifyV110(frame);
    }

    private Kind classifyBlock(TrafficFrame frame) {
        int mBits = DataBlock.mBits(frame);
        alternations = ((mBits ^ lastControl) & DataBlock.M1) == 0 ? 0 : Math.min(alternations + 1, ALTERNATIONS);
        boolean ones = true;
        for (int at = 0; at < DataBlock.DATA_BITS; at += 32) {
            ones &= push((frame.bits()[at / 64] << (at % 64)) >>> 32, 32);
        }
        Kind kind = rest(ones, mBits, REPEATS_14400);
        if (alternations == ALTERNATIONS && (mBits & DataBlock.M2) != 0) {
            return (mBits & DataBlock.M1) == 0 ? Kind.FIRST_HALF : Kind.SECOND_HALF;
        }
        return kind;
    }

    private Kind classifyV110(TrafficFrame frame) {
        long[] contents = frame.bits();
        int count = frame.codec() == Codec.DATA_9600 ? 4 : 2;
        int quarter = V110Frame.quarter(contents[0]);
        boolean dtx = quarter % count == 0;
        boolean ones = true;
        for (int i = 0; i < count; i++) {
            dtx &= V110Frame.eBits(contents[i]) >> 4 == (E1 | (quarter + i));
            Ra1 layout = Ra1.of(contents[i]);
            ones &= layout != null && push(layout.read(contents[i]), layout.dataBits()) && contents[i] == contents[0];
        }
        Kind kind = rest(ones, contents[0], REPEATS);
        if (dtx) {
            return count == 4 ? Kind.FILL : quarter == 0 ? Kind.FIRST_HALF : Kind.SECOND_HALF;
        }
        return kind;
    }

    /** Takes user bits, and tells whether they are all ones. */
    private boolean push(long bits, int count) {
        characters.push(bits, count);
        return Long.bitCount(bits) == count;
    }

    private Kind rest(boolean ones, long control, int needed) {
        repeats = !ones ? -1 : control == lastControl ? Math.min(repeats + 1, needed) : 0;
        lastControl = control;
        return repeats == needed && Long.bitCount(missingStops) <= MAX_MISSING_STOPS ? Kind.STOP_BITS : Kind.DATA;
    }

    @Override
    public void character(int value, boolean stopped) {
        missingStops = (missingStops << 1) | (stopped ? 0 : 1);
    }

    @Override
    public void breakSignal() {
        character(0, false);
    }
}
