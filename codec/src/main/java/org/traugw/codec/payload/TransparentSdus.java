package org.traugw.codec.payload;

import java.util.Arrays;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.DataBlock;
import org.traugw.codec.data.Ra1;
import org.traugw.codec.data.V110Frame;
import org.traugw.codec.internal.Bits;

/**
 * Transparent data in Iu mode (TS 48.020 16a): an SDU is the user bits of 20 ms, the first in the top bit of its first
 * octet. Several substreams take turns, by V.110 frames or by 14.4 kbit/s blocks. That order belongs to TS 44.021, and
 * is not confirmed against it.
 */
public final class TransparentSdus {
    private static final int V110_OCTETS = 6;
    private static final int BLOCK_OCTETS = DataBlock.DATA_BITS / 8;

    /** E4 to E7 without network independent clocking. */
    private static final int NO_CLOCKING = 15;

    private TransparentSdus() {}

    /** Returns the octets that each substream adds to an SDU. */
    public static int octets(Codec codec) {
        return codec == Codec.DATA_14400 ? BLOCK_OCTETS : v110Frames(codec) * V110_OCTETS;
    }

    private static int v110Frames(Codec codec) {
        return codec == Codec.DATA_9600 ? 4 : 2;
    }

    /** Tells whether a frame holds user bits at the channel's full rate, neither repeated nor padded. */
    public static boolean carries(TrafficFrame frame) {
        if (frame.frameClass() != FrameClass.DATA) {
            return false;
        }
        for (int i = 0; frame.codec() != Codec.DATA_14400 && i < v110Frames(frame.codec()); i++) {
            if (frame.bits()[i] != V110Frame.IDLE && Ra1.of(frame.bits()[i]) != Ra1.BIT_4800) {
                return false;
            }
        }
        return true;
    }

    /** Makes a frame of ones with every status on, and with ones for its M bits. */
    public static void blank(Codec codec, TrafficFrame frame) {
        frame.start(codec, FrameClass.DATA);
        Arrays.fill(frame.bits(), codec == Codec.DATA_14400 ? -1 : Ra1.BIT_4800.write(-1, 0, NO_CLOCKING));
    }

    /** Puts the user bits of one of so many substreams in their places. A frame that has none gives ones. */
    public static void read(TrafficFrame frame, int substream, int count, byte[] sdu, int offset) {
        boolean data = carries(frame);
        if (frame.codec() == Codec.DATA_14400) {
            int at = offset + substream * BLOCK_OCTETS;
            if (data) {
                Bits.write(0, 0, frame.bits(), DataBlock.DATA_BITS, sdu, at);
            } else {
                Arrays.fill(sdu, at, at + BLOCK_OCTETS, (byte) 0xff);
            }
            return;
        }
        for (int i = 0; i < v110Frames(frame.codec()); i++) {
            long bits = data ? Ra1.BIT_4800.read(frame.bits()[i]) : -1;
            Bits.putOctets(sdu, offset + (i * count + substream) * V110_OCTETS, bits << 16, V110_OCTETS);
        }
    }

    /** Replaces the user bits of a data frame with its substream's. The status bits and the M bits stay. */
    public static void write(byte[] sdu, int offset, int substream, int count, TrafficFrame frame) {
        long[] bits = frame.bits();
        if (frame.codec() == Codec.DATA_14400) {
            int mBits = DataBlock.mBits(frame);
            Bits.read(sdu, 8 * (offset + substream * BLOCK_OCTETS), bits);
            Bits.set(bits, DataBlock.DATA_BITS, 2, mBits);
            return;
        }
        for (int i = 0; i < v110Frames(frame.codec()); i++) {
            long data = Bits.get(sdu, 8 * (offset + (i * count + substream) * V110_OCTETS), 8 * V110_OCTETS);
            bits[i] = Ra1.BIT_4800.write(data, Ra1.status(bits[i]), NO_CLOCKING);
        }
    }
}
