package org.traugw.gateway.channel;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.frame.FrameSerializer;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.frame.SubSlots;

/** Merges the downlink into its timeslot, and asks for each frame at the moment that its first bit is due. */
final class TimingHandler extends ChannelOutboundHandlerAdapter {
    private final SubSlot subSlot;
    private final FrameSerializer serializer = new FrameSerializer();
    private final Downlink downlink;

    private @Nullable ChannelHandlerContext context;
    private int waitingBits;

    TimingHandler(SubSlot subSlot, Downlink downlink) {
        this.subSlot = subSlot;
        this.downlink = downlink;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext ctx) {
        context = ctx;
    }

    /** Fills in its sub-slot. */
    void transmit(SubSlots subSlots) {
        long bits = -1;
        for (int left = subSlots.count() * subSlot.rate().width(), count; left > 0; left -= count) {
            if (serializer.remaining() == 0 && waitingBits == 0) {
                Objects.requireNonNull(context).fireUserEventTriggered(downlink);
            }
            boolean came = serializer.remaining() > 0;
            count = Math.min(left, came ? serializer.remaining() : waitingBits > 0 ? waitingBits : left);
            waitingBits -= came ? 0 : Math.min(count, waitingBits);
            bits = (bits << 1 << (count - 1)) | (came ? serializer.take(count) : -1L >>> -count);
        }
        subSlots.set(subSlot, bits);
    }

    @Override
    public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
        serializer.load(downlink.frame, downlink.shift);
    }

    /** Returns in how many octets of the timeslot the next frame starts. */
    int untilNextFrame() {
        return (serializer.remaining() + waitingBits) / subSlot.rate().width();
    }

    /** Has its first frame start in so many octets. */
    void startIn(int octets) {
        waitingBits = octets * subSlot.rate().width();
    }

    /** Drops the rest of the frame. */
    void cut() {
        waitingBits = 0;
        while (isWithinFrame()) {
            serializer.take(Math.min(Long.SIZE, serializer.remaining()));
        }
    }

    boolean isWithinFrame() {
        return serializer.remaining() > 0;
    }
}
