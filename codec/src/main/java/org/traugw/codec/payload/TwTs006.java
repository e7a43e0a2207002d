package org.traugw.codec.payload;

import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/**
 * AMR as in TW-TS-006: an octet-aligned payload of one frame, whose reserved bits and further octets hold what RFC 4867
 * leaves out. Of a received one, the content counts; the control bits belong to another link than ours.
 *
 * <pre>
 * | CMR:4 | has RIF | RIF | has timing | has configuration | 0 | FT:4 | Q | degraded, or has mode | 0 | frame |
 * | Onset | 0000 | CMI:3 | time alignment:6 | DTXd | TFOE | Config_Prot:3 | Message_No:2 | 000 |
 * </pre>
 */
final class TwTs006 implements PayloadMapping {
    private static final int HAS_RIF = 0x08;
    private static final int RIF = 0x04;
    private static final int HAS_TIMING = 0x02;
    private static final int HAS_CONFIGURATION = 0x01;
    private static final int GOOD = 0x04;
    private static final int MORE = 0x02;
    private static final int ONSET = 0x80;

    private static final AmrFrameType TYPES = AmrFrameType.NARROWBAND;

    private final Rfc4867 plain = new Rfc4867(Codec.AMR, true);

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        int end = offset + plain.pack(frame, out, offset);
        Control control = frame.control();
        FrameClass frameClass = frame.frameClass();
        if (frameClass == FrameClass.SID_FIRST) {
            Bits.putOctets(out, offset + 2, TYPES.sid(frame, true), end - offset - 2);
        }
        boolean hasMode = TYPES.of(frame) == AmrFrameType.NO_DATA && frame.mode() != Amr.UNKNOWN;
        if (hasMode || frameClass == FrameClass.SPEECH_DEGRADED) {
            out[offset + 1] |= MORE;
        }
        if (hasMode) {
            out[end++] = (byte) ((frameClass == FrameClass.ONSET ? ONSET : 0) | frame.mode());
        }
        if (control.valid()) {
            out[offset] |= (byte) (HAS_RIF | (control.rif() ? RIF : 0));
        }
        if (control.valid() && control.hasTimeAlignment()) {
            out[offset] |= HAS_TIMING;
            out[end++] =
                    (byte) ((control.timeAlignment() << 2) | (control.dtxd() ? 2 : 0) | (control.tfoEnabled() ? 1 : 0));
        }
        if (control.valid() && control.tfoMessage() != 0) {
            out[offset] |= HAS_CONFIGURATION;
            out[end++] = (byte) (control.tfoMessage() << 3);
        }
        return end - offset;
    }

    @Override
    public boolean sendsNoData() {
        return true;
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        if (length < 2 || in[offset + 1] < 0) {
            return plain.unpack(in, offset, length, frame, sink);
        }
        int entry = in[offset + 1];
        int type = entry >> 3;
        int bits = TYPES.bits(type);
        if (bits < 0 || length < 2 + (bits + 7) / 8) {
            return MALFORMED;
        }
        TYPES.read(type, (entry & GOOD) != 0, in, 8 * (offset + 2), frame);
        frame.setRequest(TYPES.request(in[offset]));
        if ((entry & MORE) != 0 && frame.frameClass() == FrameClass.SPEECH_GOOD) {
            frame.setFrameClass(FrameClass.SPEECH_DEGRADED);
        } else if ((entry & MORE) != 0 && type == AmrFrameType.NO_DATA && length > 2) {
            frame.setFrameClass((in[offset + 2] & ONSET) != 0 ? FrameClass.ONSET : FrameClass.NO_DATA);
            frame.setMode(in[offset + 2] & Amr.HIGHEST_MODE);
        }
        sink.accept(frame, 0, 1);
        return 1;
    }
}
