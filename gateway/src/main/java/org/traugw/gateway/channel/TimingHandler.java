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
            if (serializer.remaining() == 0) {
                Objects.requireNonNull(context).fireUserEventTriggered(downlink);
            }
            boolean came = serializer.remaining() > 0;
            count = came ? Math.min(left, serializer.remaining()) : left;
            bits = (bits << 1 << (count - 1)) | (came ? serializer.take(count) : -1L >>> -count);
        }
        subSlots.set(subSlot, bits);
    }

    @Override
    public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
        serializer.load(downlink.frame, downlink.shift);
    }

    /** Drops the rest of the frame. */
    void cut() {
        while (isWithinFrame()) {
            serializer.take(Math.min(Long.SIZE, serializer.remaining()));
        }
    }

    boolean isWithinFrame() {
        return serializer.remaining() > 0;
    }
}
