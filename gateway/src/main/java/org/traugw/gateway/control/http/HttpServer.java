package org.traugw.gateway.control.http;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ServerChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.flow.FlowControlHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Transport;

/** Serves routes on a thread of its own, so that no client can delay the media. */
public final class HttpServer implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 64;
    private static final int MAX_BODY = 16 << 10;

    private final Transport transport = new Transport("http", 1);
    private final Queue<Channel> connections = new ArrayDeque<>();

    public HttpServer(InetSocketAddress address, Router router) throws IOException {
        this(address, router, Runnable::run);
    }

    /** Takes where to work out the answers to GET, but for probes. Each connection has at most one waiting there. */
    public HttpServer(InetSocketAddress address, Router router, Executor reads) throws IOException {
        ChannelFuture bound = new ServerBootstrap()
                .group(transport.loops().get(0).executor())
                .channelFactory((ChannelFactory<ServerChannel>) Transport::serverChannel)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childOption(ChannelOption.AUTO_READ, false)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        admit(channel);
                        channel.pipeline()
                                .addLast(new HttpServerCodec())
                                .addLast(new HttpObjectAggregator(MAX_BODY, true))
                                .addLast(new FlowControlHandler())
                                .addLast(new HttpServerKeepAliveHandler())
                                .addLast(new RequestHandler(router, reads));
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            transport.close();
            throw Addresses.bindFailure(address, bound.cause());
        }
    }

    /** The oldest connection makes room, so that idle ones cannot lock out a liveness probe. */
    private void admit(Channel channel) {
        if (connections.size() == MAX_CONNECTIONS) {
            connections.remove().close();
        }
        connections.add(channel);
        channel.closeFuture().addListener(closed -> connections.remove(channel));
    }

    @Override
    public void close() {
        transport.close();
    }
}
