package org.traugw.codec.frame;

import java.util.Arrays;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** Half-rate data frames at 8 kbit/s (TS 48.061): two V.110 frames. */
final class HalfRateDataFraming implements Framing {
    private static final Layout LAYOUT =
            Layout.of(Structure.HALF_DATA).bits(Span.d(1, 126)).build(DataFraming.v110Order(2));

    private final Direction direction;

    HalfRateDataFraming(Direction direction) {
        this.direction = direction;
    }

    @Override
    public Integrity decode(TrauFrame frame, FrameType type, TrafficFrame out) {
        LAYOUT.read(frame, out.bits());
        out.start(Codec.DATA_4800_HR, DataFraming.finish(out.bits(), 2));
        out.control().setValid(true);
        out.control().setUplinkFrameError(HalfRateType.reportsError(frame));
        return Integrity.INTACT;
    }

    @Override
    public void encode(TrafficFrame in, TrauFrame frame) {
        if (in.frameClass() != FrameClass.DATA) {
            Arrays.fill(in.bits(), -1);
        }
        LAYOUT.write(in.bits(), frame);
        HalfRateType.write(
                FrameType.DATA_HR,
                direction == Direction.DOWNLINK && in.control().uplinkFrameError(),
                frame);
    }
}
