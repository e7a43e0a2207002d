package org.traugw.gateway.net;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoEventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A group of event loops, on epoll where that loads and on NIO elsewhere. */
public final class Transport implements AutoCloseable {
    private static final boolean EPOLL = Epoll.isAvailable();

    private final EventLoopGroup group;
    private final List<Loop> loops = new ArrayList<>();

    private @Nullable String ringObstacle;

    public Transport(String name, int threads) {
        this(name, threads, false);
    }

    /** Makes loops that use io_uring, if it is wanted and the system allows it. */
    public Transport(String name, int threads, boolean ioUring) {
        this(name, threads, EPOLL, ioUring);
    }

    Transport(String name, int threads, boolean epoll, boolean ioUring) {
        group = new MultiThreadIoEventLoopGroup(
                threads,
                new DefaultThreadFactory(name, true),
                epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
        ringObstacle = !ioUring ? "it is switched off" : epoll ? null : "it needs epoll";
        for (EventExecutor executor : group) {
            loops.add(new NettyLoop((IoEventLoop) executor, epoll ? IoBatch.start(executor, openRing()) : null));
        }
    }

    private @Nullable Ring openRing() {
        try {
            return ringObstacle == null ? Ring.open() : null;
        } catch (IOException e) {
            ringObstacle = e.getMessage();
            return null;
        }
    }

    /** Returns why not every loop uses io_uring. */
    public Optional<String> ringObstacle() {
        return Optional.ofNullable(ringObstacle);
    }

    /** Returns {@code epoll} or {@code nio}. */
    public static String name() {
        return EPOLL ? "epoll" : "nio";
    }

    public static ServerChannel serverChannel() {
        return EPOLL ? new EpollServerSocketChannel() : new NioServerSocketChannel();
    }

    public List<Loop> loops() {
        return List.copyOf(loops);
    }

    /** Closes every socket, and ends the threads. */
    @Override
    public void close() {
        group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
    }
}
