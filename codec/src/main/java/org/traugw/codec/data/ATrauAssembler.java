package org.traugw.codec.data;

import java.util.Arrays;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** A-TRAU frames go on one for one and in their order, which keeps the halves of an RLP frame so (TS 48.020 15.2). */
final class ATrauAssembler implements Assembler {
    private static final int CAPACITY = 4;

    private final Direction direction;
    private final TrafficFrame[] queue = new TrafficFrame[CAPACITY];
    private long written;
    private long read;

    ATrauAssembler(Direction direction) {
        this.direction = direction;
        Arrays.setAll(queue, i -> new TrafficFrame());
    }

    @Override
    public void frame(long[] bits) {
        ATrauFrame.read(bits, direction, queue[(int) (written++ % CAPACITY)]);
        read = Math.max(read, written - CAPACITY);
    }

    @Override
    public void gap() {
        // The queue runs empty by itself.
    }

    @Override
    public boolean take(TrafficFrame frame) {
        if (read == written) {
            return false;
        }
        frame.copyFrom(queue[(int) (read++ % CAPACITY)]);
        return frame.frameClass() != FrameClass.NO_DATA;
    }
}
