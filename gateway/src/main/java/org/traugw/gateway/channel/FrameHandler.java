package org.traugw.gateway.channel;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;

/** A handler that works on the frames of both directions. */
abstract class FrameHandler extends ChannelDuplexHandler {
    /** Works on an uplink frame, and returns whether the next handler should see it. */
    abstract boolean uplink(Uplink uplink);

    abstract void downlink(Downlink downlink);

    @Override
    public final void channelRead(ChannelHandlerContext ctx, Object message) {
        if (uplink((Uplink) message)) {
            ctx.fireChannelRead(message);
        }
    }

    @Override
    public final void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
        downlink((Downlink) message);
        ctx.write(message, promise);
    }
}
