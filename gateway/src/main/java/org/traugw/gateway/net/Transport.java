package org.traugw.gateway.net;

import io.netty.channel.IoEventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Event loops, on epoll where that loads and on NIO elsewhere. Each but the first starts when it is first asked for. */
public final class Transport implements AutoCloseable {
    private static final boolean EPOLL = Epoll.isAvailable();

    private final ThreadFactory threadFactory;
    private final int threads;
    private final boolean epoll;
    private final List<Loop> started = new ArrayList<>();
    private volatile @Nullable String ringObstacle;

    public Transport(String name, int threads) {
        this(name, threads, false);
    }

    /** Makes loops that use io_uring, if it is wanted and the system allows it. */
    public Transport(String name, int threads, boolean ioUring) {
        this(name, threads, EPOLL, ioUring);
    }

    Transport(String name, int threads, boolean epoll, boolean ioUring) {
        this.threads = threads;
        this.epoll = epoll;
        threadFactory = new DefaultThreadFactory(name, true);
        ringObstacle = !ioUring ? "it is switched off" : epoll ? null : "it needs epoll";
        started.add(start());
    }

    private synchronized Loop loop(int index) {
        while (started.size() <= index) {
            started.add(start());
        }
        return started.get(index);
    }

    private Loop start() {
        IoEventLoop executor = new SingleThreadIoEventLoop(
                null, threadFactory, epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
        // This starts the thread, so a system that allows no more of them fails here, before anything is opened for it.
        executor.execute(Priority::hastenThisThread);
        return new NettyLoop(executor, epoll ? IoBatch.start(executor, openRing()) : null);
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

    /** Returns why the loops run on NIO. */
    public static Optional<String> epollObstacle() {
        Throwable cause = Epoll.unavailabilityCause();
        while (cause != null && cause.getCause() != null) {
            cause = cause.getCause();
        }
        return Optional.ofNullable(cause).map(Throwable::toString);
    }

    /** Tells whether a socket that is bound to a wildcard answers from the address that was reached. */
    public static boolean answersFromReachedAddress() {
        return EPOLL && NativeAccess.obstacle().isEmpty();
    }

    /** Returns {@code epoll} or {@code nio}. */
    public static String name() {
        return EPOLL ? "epoll" : "nio";
    }

    public static ServerChannel serverChannel() {
        return EPOLL ? new EpollServerSocketChannel() : new NioServerSocketChannel();
    }

    /** Returns all the loops that it may have. Getting one starts it, and those before it. */
    public List<Loop> loops() {
        return new AbstractList<>() {
            @Override
            public Loop get(int index) {
                return loop(Objects.checkIndex(index, threads));
            }

            @Override
            public int size() {
                return threads;
            }
        };
    }

    /** Closes every socket, and ends the threads. */
    @Override
    public synchronized void close() {
        started.forEach(loop -> loop.executor().shutdownGracefully(0, 2, TimeUnit.SECONDS));
        started.forEach(loop -> loop.executor().terminationFuture().awaitUninterruptibly(3, TimeUnit.SECONDS));
    }
}
