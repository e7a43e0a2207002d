package org.traugw.gateway.net;

import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;

/** A real event loop. */
final class NettyLoop implements Loop {
    private final IoEventLoop executor;
    private final boolean epoll;
    private final byte[] incoming = new byte[SocketProfile.MAX_DATAGRAM];
    private final byte[] outgoing = new byte[SocketProfile.MAX_DATAGRAM];

    NettyLoop(IoEventLoop executor, boolean epoll) {
        this.epoll = epoll;
        this.executor = executor;
    }

    @Override
    public EventLoop executor() {
        return executor;
    }

    @Override
    public long now() {
        return System.nanoTime();
    }

    @Override
    public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException {
        return epoll
                ? EpollSocket.bind(executor, address, profile, receiver)
                : NioSocket.bind(executor, address, profile, receiver, incoming);
    }

    @Override
    public byte[] scratch() {
        return outgoing;
    }
}
