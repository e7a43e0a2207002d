package org.traugw.gateway.control.http;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.InternalErrors;

/** Answers one connection's requests in turn. The next is not read until the client has taken the last answer. */
final class RequestHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
    /** For sending a request and taking its answer; also how long a connection may idle. */
    private static final int TIME_LIMIT_SECONDS = 90;

    private final Router router;
    private final Executor reads;
    private @Nullable Future<?> deadline;
    private boolean reading;

    RequestHandler(Router router, Executor reads) {
        this.reads = reads;
        this.router = router;
    }

    @Override
    public void channelActive(ChannelHandlerContext ctx) {
        awaitRequest(ctx);
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        cancelDeadline();
    }

    /** A request may come in pieces. The decoders ask for the rest at once, and that read is lost; a later one is not. */
    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        if (reading) {
            readSoon(ctx);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, FullHttpRequest request) {
        reading = false;
        if (request.decoderResult().isFailure()) {
            send(ctx, Response.text(400, "malformed or overlong request"), false);
            return;
        }
        String body = request.content().toString(StandardCharsets.UTF_8);
        Executor executor = mayWait(request) ? reads : Runnable::run;
        executor.execute(() -> {
            // Its client may have gone while it waited.
            if (ctx.channel().isActive()) {
                send(ctx, answer(request, body), request.protocolVersion().isKeepAliveDefault());
            }
        });
    }

    /** A probe may not: what is ahead of it can be waiting for a reload, or for the stuck loop that it is to report. */
    private static boolean mayWait(HttpRequest request) {
        return request.method().equals(HttpMethod.GET)
                && !Router.isProbe(new QueryStringDecoder(request.uri()).rawPath());
    }

    private void send(ChannelHandlerContext ctx, Response response, boolean keepAlive) {
        FullHttpResponse message = new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1,
                HttpResponseStatus.valueOf(response.status()),
                Unpooled.wrappedBuffer(response.body()));
        message.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, response.contentType())
                .setInt(HttpHeaderNames.CONTENT_LENGTH, response.body().length)
                .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
                .set("x-content-type-options", "nosniff");
        response.headers().forEach(message.headers()::set);
        if (!keepAlive) {
            HttpUtil.setKeepAlive(message, false);
        }
        ctx.writeAndFlush(message).addListener(written -> awaitRequest(ctx));
    }

    private Response answer(HttpRequest request, String body) {
        try {
            return router.route(request.method().name(), request.uri(), request.headers(), body);
        } catch (RuntimeException e) {
            InternalErrors.report("an HTTP request", e);
            return Response.text(500, "internal error");
        }
    }

    private void awaitRequest(ChannelHandlerContext ctx) {
        cancelDeadline();
        if (ctx.channel().isActive()) {
            deadline = ctx.executor().schedule(() -> ctx.close(), TIME_LIMIT_SECONDS, TimeUnit.SECONDS);
            readSoon(ctx);
        }
    }

    private void readSoon(ChannelHandlerContext ctx) {
        reading = false;
        ctx.executor().execute(() -> {
            reading = true;
            ctx.read();
        });
    }

    private void cancelDeadline() {
        if (deadline != null) {
            deadline.cancel(false);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        ctx.close();
    }
}
