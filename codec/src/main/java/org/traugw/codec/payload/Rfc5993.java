package org.traugw.codec.payload;

import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SidField;

/**
 * HR as in RFC 5993: an octet of contents for each frame, then the frames. TW-TS-002 adds frame types and flags to that
 * octet, so that every uplink frame gives a payload. Both are accepted, and so are the bare 14 octets of TS 101 318.
 *
 * <pre>
 * | F:1 | FT:3 | DTXd | an invalid SID has its bits | UFI | TAF |
 * </pre>
 */
final class Rfc5993 implements PayloadMapping {
    private static final int OCTETS = 14;
    private static final int FOLLOWED = 0x80;
    private static final int TYPE = 0x70;
    private static final int SPEECH = 0x00;
    private static final int INVALID_SID = 0x10;
    private static final int SID = 0x20;
    private static final int BAD_SPEECH = 0x60;
    private static final int NO_DATA = 0x70;
    private static final int DTXD = 0x08;
    private static final int HAS_BITS = 0x04;
    private static final int UFI = 0x02;
    private static final int TAF = 0x01;

    private final boolean extended;
    private final SidField sidField = SidField.of(Codec.HR);
    private final long[] sid = new long[Bits.WORDS];

    Rfc5993(boolean extended) {
        this.extended = extended;
    }

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        int entry = switch (frame.frameClass()) {
            case SPEECH_GOOD -> SPEECH;
            case SID_UPDATE -> SID;
            case SID_INVALID, SID_BAD -> INVALID_SID | HAS_BITS;
            case SPEECH_BAD -> BAD_SPEECH;
            default -> NO_DATA;
        };
        long[] bits = frame.bits();
        Control control = frame.control();
        if (extended) {
            entry |= (control.dtxd() ? DTXD : 0) | (control.unreliable() ? UFI : 0) | (control.taf() ? TAF : 0);
        } else if (entry == SID && !control.unreliable()) {
            // With UFI it is an invalid SID (TS 48.061 5.2.4.1.1), and is not sent.
            Bits.copy(bits, sid);
            sidField.repair(sid);
            bits = sid;
        } else if (entry != SPEECH) {
            return 0;
        }
        return Bits.write(entry, 8, bits, 8 * octets(entry), out, offset);
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        if (length == OCTETS) {
            read(SPEECH, in, offset, frame);
            sink.accept(frame, 0, 1);
            return 1;
        }
        int count = 0;
        int frameOctets = 0;
        do {
            if (count == length || octets(in[offset + count]) < 0) {
                return MALFORMED;
            }
            frameOctets += octets(in[offset + count]);
        } while ((in[offset + count++] & FOLLOWED) != 0);
        if (count + frameOctets != length) {
            return MALFORMED;
        }
        for (int i = 0, at = offset + count; i < count; at += octets(in[offset + i++])) {
            read(in[offset + i] & TYPE, in, at, frame);
            sink.accept(frame, i, count);
        }
        return count;
    }

    private void read(int type, byte[] in, int at, TrafficFrame frame) {
        Bits.read(in, 8 * at, frame.bits());
        if (type == SID) {
            sidField.repair(frame.bits());
        }
        frame.start(
                Codec.HR,
                switch (type) {
                    case SPEECH, SID ->
                        sidField.errors(frame.bits()) == 0 ? FrameClass.SID_UPDATE : FrameClass.SPEECH_GOOD;
                    case INVALID_SID -> FrameClass.SID_BAD;
                    default -> FrameClass.NO_DATA;
                });
    }

    /** Returns the length of an entry's frame, or -1 for a reserved type. */
    private static int octets(int entry) {
        return switch (entry & TYPE) {
            case SPEECH, SID, BAD_SPEECH -> OCTETS;
            case INVALID_SID -> (entry & HAS_BITS) != 0 ? OCTETS : 0;
            case NO_DATA -> 0;
            default -> -1;
        };
    }
}
