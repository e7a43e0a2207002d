package org.traugw.codec.payload;

import java.util.Arrays;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.DataBlock;
import org.traugw.codec.data.RlpFrame;
import org.traugw.codec.data.V110Frame;
import org.traugw.codec.internal.Bits;

/**
 * Non-transparent data in Iu mode (TS 48.020 15a). An SDU is the content of two traffic frames: two RLP frames at
 * 9.6 kbit/s, or the halves of one at 14.4 kbit/s. The first bit sent is the top bit of its first octet.
 */
public final class RlpSdus {
    /** No SDU is longer. */
    public static final int MAX_OCTETS = RlpFrame.LONG_BITS / 8;

    /** What {@link #add} returns for data that is no part of an RLP frame. */
    public static final int NOT_RLP = -1;

    private static final int SHORT = RlpFrame.SHORT_BITS / 8;
    private static final int HALF = DataBlock.DATA_BITS / 8;
    private static final int QUARTERS = 4;
    private static final int QUARTER_BITS = RlpFrame.SHORT_BITS / QUARTERS;

    private final byte[] sdu = new byte[MAX_OCTETS];
    private final long[] block = new long[Bits.WORDS];

    /** At 14.4 kbit/s, each substream's first half. */
    private final long[][] halves;

    private final boolean[] hasHalf;

    /** At 9.6 kbit/s, the substream whose RLP frame waits in the SDU for a second from any, or -1. */
    private int waiting = -1;

    /** Gathers the SDUs of a call with so many channels. */
    public RlpSdus(int substreams) {
        halves = new long[substreams][Bits.WORDS];
        hasHalf = new boolean[substreams];
    }

    /** Returns the size of a channel coding's SDUs, or 0 if it has none. */
    public static int octets(Codec codec) {
        return codec == Codec.DATA_14400 ? 2 * HALF : codec == Codec.DATA_9600 ? 2 * SHORT : 0;
    }

    /** Tells whether either channel coding has SDUs of so many octets. */
    public static boolean isSize(int octets) {
        return octets == 2 * HALF || octets == 2 * SHORT;
    }

    /** Takes every 20 ms of a substream, and returns the octets of the {@link #sdu} that it completes, 0 or NOT_RLP. */
    public int add(int substream, TrafficFrame frame) {
        return frame.codec() == Codec.DATA_14400 ? addHalf(substream, frame) : addShort(substream, frame);
    }

    private int addHalf(int substream, TrafficFrame frame) {
        waiting = -1;
        boolean follows = hasHalf[substream];
        boolean data = frame.frameClass() == FrameClass.DATA;
        hasHalf[substream] = data && (DataBlock.mBits(frame) & DataBlock.M1) == 0;
        if (hasHalf[substream]) {
            Bits.copy(frame.bits(), halves[substream]);
            return follows ? NOT_RLP : 0;
        } else if (!data || !follows) {
            return data ? NOT_RLP : 0;
        }
        Bits.write(0, 0, halves[substream], DataBlock.DATA_BITS, sdu, 0);
        Bits.write(0, 0, frame.bits(), DataBlock.DATA_BITS, sdu, HALF);
        return 2 * HALF;
    }

    private int addShort(int substream, TrafficFrame frame) {
        boolean data = frame.frameClass() == FrameClass.DATA;
        if (data && gather(frame.bits())) {
            Bits.write(0, 0, block, RlpFrame.SHORT_BITS, sdu, waiting < 0 ? 0 : SHORT);
            waiting = waiting < 0 ? substream : -1;
            return waiting < 0 ? 2 * SHORT : 0;
        } else if (waiting == substream) {
            // With uplink DTX a second frame may be long in coming. Ones fail RLP's check, and are discarded.
            waiting = -1;
            Arrays.fill(sdu, SHORT, 2 * SHORT, (byte) 0xff);
            return 2 * SHORT;
        }
        return data ? NOT_RLP : 0;
    }

    /** Reads four V.110 frames into the block, if they have the Frame Start Identifier (15.1). */
    private boolean gather(long[] contents) {
        for (int i = 0; i < QUARTERS; i++) {
            if (contents[i] == V110Frame.IDLE || V110Frame.quarter(contents[i]) != i) {
                return false;
            }
            Bits.set(block, i * QUARTER_BITS, QUARTER_BITS, V110Frame.rlpBits(contents[i]));
        }
        return true;
    }

    /** Gives up the half that a substream has brought, as its channel has gone. */
    public void forget(int substream) {
        hasHalf[substream] = false;
    }

    /** Returns the SDU that has just been completed. */
    public byte[] sdu() {
        return sdu;
    }

    /** Makes part 0 or 1 of an SDU into a frame, without the mark for DTX (15a). An RLP frame of ones is idle. */
    public static void write(byte[] sdu, int part, Codec codec, TrafficFrame frame) {
        long[] bits = frame.bits();
        if (codec == Codec.DATA_14400) {
            frame.start(codec, FrameClass.DATA);
            Bits.read(sdu, part * DataBlock.DATA_BITS, bits);
            Bits.set(bits, DataBlock.DATA_BITS, 2, part == 0 ? 0 : DataBlock.M1);
            return;
        }
        int ones = 0;
        for (int i = 0; i < QUARTERS; i++) {
            int at = part * RlpFrame.SHORT_BITS + i * QUARTER_BITS;
            long quarter = (Bits.word(sdu, at / 8) << (at % 8)) >>> -QUARTER_BITS;
            ones += Long.bitCount(quarter);
            bits[i] = V110Frame.ofRlp(quarter, i, false);
        }
        frame.start(codec, ones == RlpFrame.SHORT_BITS ? FrameClass.NO_DATA : FrameClass.DATA);
    }
}
