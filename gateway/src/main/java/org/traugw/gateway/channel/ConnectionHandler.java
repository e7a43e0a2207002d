package org.traugw.gateway.channel;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.frame.Integrity;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** The pipeline's far end: hands frames to the call, if there is one, and turns each request for a frame around. */
final class ConnectionHandler extends ChannelInboundHandlerAdapter {
    private final Tally tally;
    private @Nullable Connection connection;

    ConnectionHandler(Tally tally) {
        this.tally = tally;
    }

    void connect(@Nullable Connection connection) {
        this.connection = connection;
    }

    /** Does something that the call is not to hear of. */
    void withoutCall(Runnable action) {
        Connection call = connection;
        connection = null;
        try {
            action.run();
        } finally {
            connection = call;
        }
    }

    /** Returns the codec that the call names, or null. */
    @Nullable
    Codec codec() {
        return connection == null ? null : connection.codec();
    }

    boolean isConnected() {
        return connection != null;
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        Uplink uplink = (Uplink) message;
        if (connection != null) {
            // An AMR frame whose mode was in a lost one is lost with it, through no fault of the radio.
            boolean damaged = uplink.integrity.isError() || uplink.integrity == Integrity.UNKNOWN_MODE;
            connection.uplink(uplink.traffic, uplink.number, damaged);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        Downlink downlink = (Downlink) event;
        if (connection != null) {
            connection.downlink(downlink.traffic);
        }
        ctx.write(downlink, ctx.voidPromise());
        if (connection != null && downlink.shift != 0) {
            connection.shift(downlink.shift);
        }
    }

    /** A bug costs this channel one frame, and the others nothing. */
    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        tally.count(Event.INTERNAL_ERROR);
        InternalErrors.report(ctx.channel().toString(), cause);
    }
}
