package org.traugw.codec.frame;

import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.internal.Bits;

/** O&amp;M frames (GSM 08.60 3.5.2, TS 48.061), whose data bits mean what the manufacturer says. */
public final class OamFrame {
    /** The data of a frame at 16 kbit/s. */
    public static final int OCTETS = 33;

    private static final int OCTETS_AT_8 = 15;
    private static final Layout AT_16 =
            Layout.of(Structure.OAM).bits(Span.d(1, 264)).build();
    private static final Layout AT_8 =
            Layout.of(Structure.HALF_OAM).bits(Span.d(1, 120)).build();

    private static final Field EXTENDED_CONTROL = Structure.HALF_OAM.field(new Span('X', 1, 6));

    /** Five ones and their odd parity (TS 48.061 5.2.4.1). */
    private static final int EXTENDED_CODE = 0b111110;

    private OamFrame() {}

    /** Returns how much data a frame holds. */
    public static int octets(Rate rate) {
        return rate == Rate.KBIT_16 ? OCTETS : OCTETS_AT_8;
    }

    /** Throws an {@link IllegalArgumentException} unless the data just fill a frame. */
    public static void checkLength(byte[] data, Rate rate) {
        if (data.length != octets(rate)) {
            throw new IllegalArgumentException("an O&M frame holds " + octets(rate) + " octets, not " + data.length);
        }
    }

    /** Returns the D bits of an O&amp;M frame. */
    public static byte[] decode(TrauFrame frame) {
        long[] bits = new long[Bits.WORDS];
        (frame.rate() == Rate.KBIT_16 ? AT_16 : AT_8).read(frame, bits);
        byte[] data = new byte[octets(frame.rate())];
        Bits.write(0, 0, bits, 8 * data.length, data, 0);
        return data;
    }

    public static void encode(byte[] data, Direction direction, TrauFrame frame) {
        checkLength(data, frame.rate());
        long[] bits = new long[Bits.WORDS];
        Bits.read(data, 0, bits);
        if (frame.rate() == Rate.KBIT_16) {
            AT_16.write(bits, frame);
            FrameType.OAM.write(frame, direction);
        } else {
            AT_8.write(bits, frame);
            HalfRateType.write(FrameType.OAM, false, frame);
            EXTENDED_CONTROL.set(frame, EXTENDED_CODE);
        }
    }
}
