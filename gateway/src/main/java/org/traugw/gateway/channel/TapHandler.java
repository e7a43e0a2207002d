package org.traugw.gateway.channel;

import java.util.function.BiConsumer;
import org.traugw.codec.Direction;
import org.traugw.codec.frame.TrauFrame;

/** Shows every 20 ms of both directions, as they are on the line, to a capture. It is in a pipeline only while one runs. */
final class TapHandler extends FrameHandler {
    private final BiConsumer<Direction, TrauFrame> tap;

    TapHandler(BiConsumer<Direction, TrauFrame> tap) {
        this.tap = tap;
    }

    @Override
    boolean uplink(Uplink uplink) {
        tap.accept(Direction.UPLINK, uplink.frame);
        return true;
    }

    @Override
    void downlink(Downlink downlink) {
        tap.accept(Direction.DOWNLINK, downlink.frame);
    }
}
