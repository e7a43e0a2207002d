package org.traugw.codec.frame;

import static org.traugw.codec.frame.Span.c;
import static org.traugw.codec.frame.Span.d;

import java.util.Arrays;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/** E-TRAU frames (GSM 08.60 3.5.4), and the data frames that synchronise them (3.5.3). */
final class ExtendedDataFraming implements Framing {
    private static final Field UPLINK_IDLE = Structure.EXTENDED_DATA.field(c(6));

    /** Here 1 means an error, unlike in speech frames (TS 48.020 table 4). */
    private static final Field UFE = Structure.EXTENDED_DATA.field(c(6));

    /** Spare in GSM 08.60; later releases of TS 48.060 give it this meaning. */
    private static final Field DOWNLINK_IDLE = Structure.EXTENDED_DATA.field(c(7));

    private static final Layout LAYOUT = Layout.of(Structure.EXTENDED_DATA)
            .bits(d(1, 288))
            .bits(new Span('M', 1, 2))
            .build();

    private static final long[] SYNC_FRAME = Structure.DATA.blank();

    private final Direction direction;
    private final Field idle;

    ExtendedDataFraming(Direction direction) {
        this.direction = direction;
        idle = direction == Direction.UPLINK ? UPLINK_IDLE : DOWNLINK_IDLE;
    }

    @Override
    public Integrity decode(TrauFrame frame, FrameType type, TrafficFrame out) {
        out.control().setValid(true);
        if (type == FrameType.DATA_14_5) {
            out.start(Codec.DATA_14400, FrameClass.DATA_SYNC);
        } else {
            out.start(Codec.DATA_14400, idle.isSet(frame) ? FrameClass.IDLE : FrameClass.DATA);
            out.control().setUplinkFrameError(direction == Direction.DOWNLINK && UFE.isSet(frame));
            LAYOUT.read(frame, out.bits());
        }
        return Integrity.INTACT;
    }

    @Override
    public void encode(TrafficFrame in, TrauFrame frame) {
        FrameClass frameClass = in.frameClass();
        if (frameClass == FrameClass.DATA_SYNC) {
            Bits.copy(SYNC_FRAME, frame.words);
            FrameType.DATA_14_5.write(frame, direction);
            return;
        }
        if (frameClass != FrameClass.DATA && frameClass != FrameClass.IDLE) {
            Arrays.fill(in.bits(), -1);
        }
        LAYOUT.write(in.bits(), frame);
        FrameType.EXTENDED_DATA.write(frame, direction);
        idle.set(frame, frameClass != FrameClass.DATA);
        if (direction == Direction.DOWNLINK) {
            UFE.set(frame, in.control().uplinkFrameError());
        }
    }
}
