package org.traugw.codec.payload;

import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/**
 * Data as in TW-TS-007: the content of 20 ms without the 64 kbit/s stream around it. Two or four V.110 frames take eight
 * octets each. At 14.4 kbit/s the 288 bits follow those of an A-TRAU frame's head:
 *
 * <pre>
 * | 1011 | C4 | C5 | M1 | M2 |
 * </pre>
 */
final class TwTs007 implements PayloadMapping {
    private static final int SIGNATURE = 0xb0;
    private static final int C4 = 0x08;
    private static final int C5 = 0x04;
    private static final int DATA_BITS = 288;
    private static final long[] IDLE = {-1, -1, -1, -1, -1};

    private final Codec codec;
    private final boolean sendsUplink;
    private final int octets;

    TwTs007(Codec codec, Direction sending) {
        this.codec = codec;
        sendsUplink = sending == Direction.UPLINK;
        octets = codec == Codec.DATA_14400 ? 1 + DATA_BITS / 8 : codec == Codec.DATA_9600 ? 32 : 16;
    }

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        boolean data = frame.frameClass() == FrameClass.DATA;
        if (codec != Codec.DATA_14400) {
            return Bits.write(0, 0, data ? frame.bits() : IDLE, 8 * octets, out, offset);
        }
        long[] bits = data || frame.frameClass() == FrameClass.IDLE ? frame.bits() : IDLE;
        int flags = data ? C4 : sendsUplink ? C4 | C5 : 0;
        return Bits.write(SIGNATURE | flags | Bits.get(bits, DATA_BITS, 2), 8, bits, DATA_BITS, out, offset);
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        if (length != octets
                || !(codec == Codec.DATA_14400 ? readExtended(in, offset, frame) : read(in, offset, frame))) {
            return MALFORMED;
        }
        sink.accept(frame, 0, 1);
        return 1;
    }

    private boolean read(byte[] in, int offset, TrafficFrame frame) {
        Bits.read(in, 8 * offset, frame.bits());
        long all = -1;
        for (int i = 0; i < octets / Long.BYTES; i++) {
            all &= frame.bits()[i];
        }
        frame.start(codec, all == -1 ? FrameClass.IDLE : FrameClass.DATA);
        return all < 0;
    }

    private boolean readExtended(byte[] in, int offset, TrafficFrame frame) {
        int head = in[offset];
        Bits.read(in, 8 * (offset + 1), frame.bits());
        Bits.set(frame.bits(), DATA_BITS, 2, head);
        boolean idle = sendsUplink ? (head & C4) == 0 : (head & C5) != 0;
        frame.start(codec, idle ? FrameClass.IDLE : FrameClass.DATA);
        return (head & 0xf0) == SIGNATURE;
    }
}
