package org.traugw.codec.payload;

import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/**
 * AMR or AMR-WB as in RFC 4867 4.3 and 4.4, for one channel without interleaving or CRCs. It sends one frame a packet,
 * and takes any number. The octet-aligned form pads each part with zeros.
 *
 * <pre>
 * | CMR:4 | F:1 FT:4 Q:1 | ... | frame | ...
 * </pre>
 */
final class Rfc4867 implements PayloadMapping {
    private static final int FOLLOWED = 0b100000;

    private final AmrFrameType types;
    private final boolean octetAligned;
    private final int requestBits;
    private final int entryBits;
    private final long[] sid = new long[1];

    Rfc4867(Codec codec, boolean octetAligned) {
        types = AmrFrameType.forCodec(codec);
        this.octetAligned = octetAligned;
        requestBits = padded(4);
        entryBits = padded(6);
    }

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        int type = types.of(frame);
        int request = frame.request() == Amr.UNKNOWN ? Amr.NO_REQUEST : frame.request();
        int entry = (type << 1) | (AmrFrameType.isGood(frame) ? 1 : 0);
        int header = (request << (requestBits - 4 + entryBits)) | (entry << (entryBits - 6));
        long[] bits = frame.bits();
        if (type == types.sidType()) {
            sid[0] = types.sid(frame, frame.frameClass() != FrameClass.SID_FIRST);
            bits = sid;
        }
        return Bits.write(header, requestBits + entryBits, bits, types.bits(type), out, offset);
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        int table = 8 * offset + requestBits;
        int end = 8 * (offset + length);
        int count = 0;
        int frameBits = 0;
        int entry;
        do {
            if (table + (count + 1) * entryBits > end) {
                return MALFORMED;
            }
            entry = entry(in, table, count++);
            int bits = types.bits(type(entry));
            if (bits < 0) {
                return MALFORMED; // 4.3.2
            }
            frameBits += padded(bits);
        } while ((entry & FOLLOWED) != 0);
        int at = table + count * entryBits;
        if (((at + frameBits + 7) & ~7) != end) {
            return MALFORMED; // 4.5.1
        }

        int request = types.request(in[offset]);
        for (int i = 0; i < count; i++) {
            entry = entry(in, table, i);
            types.read(type(entry), (entry & 1) != 0, in, at, frame);
            frame.setRequest(request);
            sink.accept(frame, i, count);
            at += padded(types.bits(type(entry)));
        }
        return count;
    }

    private int entry(byte[] in, int table, int index) {
        return (int) Bits.get(in, table + index * entryBits, 6);
    }

    private static int type(int entry) {
        return (entry >> 1) & 15;
    }

    private int padded(int bits) {
        return octetAligned ? (bits + 7) & ~7 : bits;
    }
}
