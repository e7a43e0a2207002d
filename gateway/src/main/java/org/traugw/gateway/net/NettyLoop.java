package org.traugw.gateway.net;

import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A real event loop. */
final class NettyLoop implements Loop {
    private final IoEventLoop executor;

    /** Only a loop on epoll has one. */
    private final @Nullable IoBatch batch;

    private final byte[] incoming = new byte[SocketProfile.MAX_DATAGRAM];
    private final byte[] outgoing = new byte[SocketProfile.MAX_DATAGRAM];

    NettyLoop(IoEventLoop executor, @Nullable IoBatch batch) {
        this.batch = batch;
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
        return batch != null
                ? EpollSocket.open(batch, address, profile, receiver, null)
                : NioSocket.bind(executor, address, profile, receiver, incoming);
    }

    @Override
    public boolean isWorking() {
        return batch == null || batch.isWorking();
    }

    @Override
    public byte[] scratch() {
        return outgoing;
    }
}
