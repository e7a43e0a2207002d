package org.traugw.gateway.net;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;

/** A real event loop. */
final class NettyLoop implements Loop {
    private final EventLoop executor;
    private final byte[] incoming = new byte[SocketProfile.MAX_DATAGRAM];
    private final byte[] outgoing = new byte[SocketProfile.MAX_DATAGRAM];

    NettyLoop(EventLoop executor) {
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
        return NettySocket.bind(executor, address, profile, receiver, incoming);
    }

    @Override
    public byte[] scratch() {
        return outgoing;
    }
}
