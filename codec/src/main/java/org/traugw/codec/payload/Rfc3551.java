package org.traugw.codec.payload;

import static org.traugw.codec.internal.SpeechTables.SIGNATURE_BITS;

import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SidField;

/**
 * FR and EFR as in RFC 3551 4.5.8 and 4.5.9: a signature nibble, then the frame. The format has no flags, so a bad frame
 * gives no payload (TS 26.102 9.4, 9.5), and a SID is known by its code word.
 *
 * <p>A received frame may also have the header octet of TW-TS-001 in front, which its own signature tells.
 */
final class Rfc3551 implements PayloadMapping {
    static final int HEADER_SIGNATURE = 0xe;
    static final int NO_DATA = 0x04;
    static final int BFI = 0x02;

    private final Codec codec;
    private final int signature;
    private final int bits;
    private final int octets;
    private final SidField sid;

    Rfc3551(Codec codec) {
        this.codec = codec;
        signature = codec == Codec.FR ? 0xd : 0xc;
        bits = codec == Codec.FR ? 260 : 244;
        octets = (SIGNATURE_BITS + bits) / 8;
        sid = SidField.of(codec);
    }

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        return switch (frame.frameClass()) {
            case SPEECH_GOOD, SID_UPDATE, SID_INVALID -> write(frame.bits(), out, offset);
            default -> 0;
        };
    }

    int write(long[] block, byte[] out, int offset) {
        return Bits.write(signature, SIGNATURE_BITS, block, bits, out, offset);
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        if (length > 0 && signatureAt(in, offset) == HEADER_SIGNATURE) {
            return unpackWithHeader(in, offset, length, frame, sink);
        }
        int count = length / octets;
        if (count * octets != length) {
            return MALFORMED;
        }
        for (int i = 0; i < count; i++) {
            if (signatureAt(in, offset + i * octets) != signature) {
                return MALFORMED;
            }
        }
        for (int i = 0; i < count; i++) {
            read(in, offset + i * octets, frame);
            sink.accept(frame, i, count);
        }
        return count;
    }

    private int unpackWithHeader(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        int header = in[offset];
        if ((header & NO_DATA) != 0 ? length != 1 : length != 1 + octets || signatureAt(in, offset + 1) != signature) {
            return MALFORMED;
        }
        if ((header & (NO_DATA | BFI)) != 0) {
            frame.start(codec, FrameClass.NO_DATA);
        } else {
            read(in, offset + 1, frame);
        }
        sink.accept(frame, 0, 1);
        return 1;
    }

    private void read(byte[] in, int offset, TrafficFrame frame) {
        Bits.read(in, 8 * offset + SIGNATURE_BITS, frame.bits());
        frame.start(codec, sid.classify(frame.bits()));
        if (frame.frameClass() == FrameClass.SID_UPDATE) {
            sid.repair(frame.bits());
        }
    }

    private static int signatureAt(byte[] in, int offset) {
        return (in[offset] >> 4) & 15;
    }
}
