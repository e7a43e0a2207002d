package org.traugw.codec.frame;

import org.traugw.codec.Direction;
import org.traugw.codec.internal.Bits;

/** O&amp;M frames (GSM 08.60 3.5.2), whose 264 data bits mean what the manufacturer says. */
public final class OamFrame {
    public static final int OCTETS = 33;

    private static final Layout LAYOUT =
            Layout.of(Structure.OAM).bits(Span.d(1, 264)).build();

    private OamFrame() {}

    /** Returns D1 to D264 of an O&amp;M frame. */
    public static byte[] decode(TrauFrame frame) {
        long[] bits = new long[5];
        LAYOUT.read(frame, bits);
        byte[] data = new byte[OCTETS];
        Bits.write(0, 0, bits, 8 * OCTETS, data, 0);
        return data;
    }

    public static void encode(byte[] data, Direction direction, TrauFrame frame) {
        if (data.length != OCTETS) {
            throw new IllegalArgumentException("an O&M frame holds " + OCTETS + " octets, not " + data.length);
        }
        long[] bits = new long[5];
        Bits.read(data, 0, bits);
        LAYOUT.write(bits, frame);
        FrameType.OAM.write(frame, direction);
    }
}
