package org.traugw.codec.payload;

import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;

/** One channel of non-transparent data in Iu UP. Every second frame gives a PDU, and a PDU gives two frames. */
final class RlpMapping implements PayloadMapping {
    private final IuUpSdus pdus;
    private final Codec codec;
    private final RlpSdus packer = new RlpSdus(1);
    private final byte[] sdu = new byte[IuUpSdus.MAX_OCTETS];
    private long next;

    /** Whether the last PDU has filled the coming 20 ms too. */
    private boolean ahead;

    RlpMapping(IuUp entity, Codec codec) {
        pdus = new IuUpSdus(entity);
        this.codec = codec;
    }

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        return pack(frame, next++, out, offset);
    }

    @Override
    public int pack(TrafficFrame frame, long number, byte[] out, int offset) {
        int octets = packer.add(0, frame);
        return octets <= 0 ? 0 : pdus.pack(packer.sdu(), 0, octets, number / 2, out, offset);
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        int octets = pdus.unpack(in, offset, length, sdu, 0);
        if (octets == 0 || octets == IuUpSdus.DAMAGED) {
            return 0;
        } else if (octets != RlpSdus.octets(codec)) {
            return MALFORMED;
        }
        for (int part = 0; part < 2; part++) {
            RlpSdus.write(sdu, part, codec, frame);
            sink.accept(frame, part, 2);
        }
        ahead = true;
        return 2;
    }

    @Override
    public int miss(TrafficFrame frame, FrameSink sink) {
        int given = ahead ? 1 : 0;
        ahead = false;
        return given;
    }
}
