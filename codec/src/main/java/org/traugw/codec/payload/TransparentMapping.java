package org.traugw.codec.payload;

import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;

/** One channel of transparent data in Iu mode. Every 20 ms give an SDU, as the bit rate is constant (TS 48.020 16a). */
final class TransparentMapping implements PayloadMapping {
    private final Codec codec;

    TransparentMapping(Codec codec) {
        this.codec = codec;
    }

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        TransparentSdus.read(frame, 0, 1, out, offset);
        return TransparentSdus.octets(frame.codec());
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        if (length != TransparentSdus.octets(codec)) {
            return MALFORMED;
        }
        TransparentSdus.blank(codec, frame);
        TransparentSdus.write(in, offset, 0, 1, frame);
        sink.accept(frame, 0, 1);
        return 1;
    }
}
