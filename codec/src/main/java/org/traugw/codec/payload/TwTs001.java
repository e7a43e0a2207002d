package org.traugw.codec.payload;

import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SidField;

/**
 * FR and EFR as in TW-TS-001: the uplink's flags in front of the payload of RFC 3551, for bad frames too.
 *
 * <pre>
 * | 1110 | DTXd | no data | BFI | TAF |
 * </pre>
 */
final class TwTs001 implements PayloadMapping {
    private static final int DTXD = 0x08;
    private static final int TAF = 0x01;

    private final Rfc3551 plain;
    private final SidField sid;
    private final long[] marked = new long[Bits.WORDS];

    TwTs001(Codec codec) {
        plain = new Rfc3551(codec);
        sid = SidField.of(codec);
    }

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        FrameClass frameClass = frame.frameClass();
        if (frameClass == FrameClass.IDLE) {
            return 0;
        }
        Control control = frame.control();
        int header = (Rfc3551.HEADER_SIGNATURE << 4) | (control.dtxd() ? DTXD : 0) | (control.taf() ? TAF : 0);
        if (frameClass == FrameClass.NO_DATA) {
            out[offset] = (byte) (header | Rfc3551.NO_DATA | Rfc3551.BFI);
            return 1;
        }
        boolean bad = frameClass == FrameClass.SPEECH_BAD || frameClass == FrameClass.SID_BAD;
        out[offset] = (byte) (header | (bad ? Rfc3551.BFI : 0));
        long[] bits = frame.bits();
        // The receiver classifies by the bits, and a BTS with nothing to report may send an old SID's.
        if (frameClass == FrameClass.SPEECH_BAD && sid.classify(bits) != FrameClass.SPEECH_GOOD) {
            Bits.copy(bits, marked);
            sid.spoil(marked);
            bits = marked;
        }
        return 1 + plain.write(bits, out, offset + 1);
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        return plain.unpack(in, offset, length, frame, sink);
    }
}
