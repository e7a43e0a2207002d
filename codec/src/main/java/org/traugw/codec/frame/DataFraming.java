package org.traugw.codec.frame;

import static org.traugw.codec.frame.Span.c;
import static org.traugw.codec.frame.Span.d;

import java.util.Arrays;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** Data frames up to 9.6 kbit/s (GSM 08.60 3.5.3), with the RAA function's placing of V.110 frames (4.7.1). */
final class DataFraming implements Framing {
    private static final Field INTERMEDIATE_RATE_16 = Structure.DATA.field(c(6));

    private static final Layout FOUR_FRAMES =
            Layout.of(Structure.DATA).bits(d(1, 252)).build(v110Order(4));

    /** At 8 kbit/s only positions 1 and 3 are used (4.7.1.4). */
    private static final Layout TWO_FRAMES =
            Layout.of(Structure.DATA).bits(d(1, 63)).bits(d(127, 189)).build(v110Order(2));

    private final Direction direction;

    DataFraming(Direction direction) {
        this.direction = direction;
    }

    @Override
    public Integrity decode(TrauFrame frame, FrameType type, TrafficFrame out) {
        boolean four = type == FrameType.DATA && INTERMEDIATE_RATE_16.isSet(frame);
        Codec codec = type == FrameType.DATA_HR ? Codec.DATA_4800_HR : four ? Codec.DATA_9600 : Codec.DATA_4800;
        (four ? FOUR_FRAMES : TWO_FRAMES).read(frame, out.bits());
        out.start(codec, finish(out.bits(), four ? 4 : 2));
        out.control().setValid(true);
        return Integrity.INTACT;
    }

    @Override
    public void encode(TrafficFrame in, TrauFrame frame) {
        if (in.frameClass() != FrameClass.DATA) {
            Arrays.fill(in.bits(), -1);
        }
        boolean four = in.codec() == Codec.DATA_9600;
        (four ? FOUR_FRAMES : TWO_FRAMES).write(in.bits(), frame);
        (in.codec() == Codec.DATA_4800_HR ? FrameType.DATA_HR : FrameType.DATA).write(frame, direction);
        INTERMEDIATE_RATE_16.set(frame, four);
    }

    /** Gives each V.110 frame its leading 1, and tells whether the whole is an idle data frame (4.5.1). */
    static FrameClass finish(long[] v110Frames, int count) {
        long all = -1;
        for (int i = 0; i < count; i++) {
            v110Frames[i] |= Long.MIN_VALUE;
            all &= v110Frames[i];
        }
        return all == -1 ? FrameClass.IDLE : FrameClass.DATA;
    }

    /** Spreads runs of 63 bits over longs, leaving the top bit of each. */
    static int[] v110Order(int frames) {
        int[] order = new int[64 * frames];
        Arrays.setAll(order, j -> j % 64 == 0 ? -1 : j - j / 64 - 1);
        return order;
    }
}
