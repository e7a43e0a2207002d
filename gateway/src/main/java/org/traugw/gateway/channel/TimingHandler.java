package org.traugw.gateway.channel;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.frame.SubSlot;

/** Asks for each downlink frame at the moment that its first bit is due, and merges it into its timeslot. */
final class TimingHandler extends ChannelOutboundHandlerAdapter {
    private final SubSlot subSlot;
    private final Downlink downlink;

    private @Nullable ChannelHandlerContext context;
    private @Nullable DownlinkOctets timeslot;

    /** When the next frame starts, on the timeslot's clock. If that has passed, it may start at once. */
    private long next;

    TimingHandler(SubSlot subSlot, Downlink downlink) {
        this.subSlot = subSlot;
        this.downlink = downlink;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext ctx) {
        context = ctx;
    }

    void join(DownlinkOctets octets) {
        timeslot = octets;
    }

    /** Sends a frame if one is due before that time, and returns when the next is. */
    long transmit(long until) {
        next = Math.max(next, now());
        if (next < until) {
            Objects.requireNonNull(context).fireUserEventTriggered(downlink);
        }
        return next;
    }

    @Override
    public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
        downlink.serializer.load(downlink.frame, downlink.shift);
        next = Objects.requireNonNull(timeslot).write(subSlot, next, downlink.serializer);
    }

    /** Returns in how many octets of the timeslot the next frame starts. */
    int untilNextFrame() {
        return (int) Math.max(0, next - now());
    }

    /** Has its next frame start in so many octets. */
    void startIn(int octets) {
        next = now() + octets;
    }

    private long now() {
        return timeslot == null ? 0 : timeslot.time();
    }
}
