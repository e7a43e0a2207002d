package org.traugw.codec.data;

import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/**
 * The A-TRAU frame, and with it the RAA' function (TS 48.020 clause 11). An idle frame has C4 = 0 on the downlink, and
 * C5 = 1 on the uplink.
 *
 * <pre>
 * | 16 zeros | 1 | 0 1 1 | C4 | C5 | M1 M2 | eight times Zi and 36 bits |
 * </pre>
 */
public final class ATrauFrame {
    public static final int BITS = 320;

    /** In a traffic frame, M1 and M2 follow the data. */
    private static final int M_BITS = 288;

    private static final int HEADER = 0b1011;
    private static final int FIELDS = 8;
    private static final int FIRST_FIELD = 24;
    private static final int SUBSTITUTED = Substitution.FIELD + 1;

    private ATrauFrame() {}

    public static boolean isFrame(long[] bits) {
        return Bits.get(bits, 0, 20) == HEADER;
    }

    /** Writes a frame. What is neither data nor an idle frame with bits of its own becomes idle with all ones. */
    public static void write(TrafficFrame frame, Direction direction, long[] bits) {
        boolean data = frame.frameClass() == FrameClass.DATA;
        long fill = data || frame.frameClass() == FrameClass.IDLE ? 0 : -1;
        Bits.set(bits, 0, 20, HEADER);
        Bits.set(bits, 20, 2, data ? 0b10 : direction == Direction.UPLINK ? 0b11 : 0b00);
        Bits.set(bits, 22, 2, fill | Bits.get(frame.bits(), M_BITS, 2));
        for (int i = 0; i < FIELDS; i++) {
            long field =
                    (fill >>> -Substitution.FIELD) | Bits.get(frame.bits(), i * Substitution.FIELD, Substitution.FIELD);
            Bits.set(bits, FIRST_FIELD + i * SUBSTITUTED, SUBSTITUTED, Substitution.encode(field));
        }
    }

    /** Reads a frame. One whose substitution is spoiled gives {@code NO_DATA}. */
    public static void read(long[] bits, Direction direction, TrafficFrame frame) {
        boolean idle = direction == Direction.UPLINK ? Bits.get(bits, 21, 1) == 1 : Bits.get(bits, 20, 1) == 0;
        frame.start(Codec.DATA_14400, idle ? FrameClass.IDLE : FrameClass.DATA);
        Bits.copy(bits, 22, frame.bits(), M_BITS, 2);
        for (int i = 0; i < FIELDS; i++) {
            long field = Substitution.decode(Bits.get(bits, FIRST_FIELD + i * SUBSTITUTED, SUBSTITUTED));
            if (field == Substitution.SPOILED) {
                frame.setFrameClass(FrameClass.NO_DATA);
            }
            Bits.set(frame.bits(), i * Substitution.FIELD, Substitution.FIELD, field);
        }
    }
}
