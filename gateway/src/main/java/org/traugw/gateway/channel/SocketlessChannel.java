package org.traugw.gateway.channel;

import io.netty.channel.AbstractChannel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelMetadata;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** A Netty channel that is only a pipeline on an event loop: its owner feeds it, and its first handler takes writes. */
final class SocketlessChannel extends AbstractChannel {
    private static final ChannelMetadata METADATA = new ChannelMetadata(false);

    private final ChannelConfig config = new DefaultChannelConfig(this);
    private final String name;
    private boolean open = true;

    SocketlessChannel(String name) {
        super(null);
        this.name = name;
    }

    @Override
    public ChannelConfig config() {
        return config;
    }

    @Override
    public ChannelMetadata metadata() {
        return METADATA;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public boolean isActive() {
        return open;
    }

    @Override
    protected boolean isCompatible(EventLoop loop) {
        return true;
    }

    @Override
    protected void doClose() {
        open = false;
    }

    @Override
    protected void doBeginRead() {}

    @Override
    protected @Nullable SocketAddress localAddress0() {
        return null;
    }

    @Override
    protected @Nullable SocketAddress remoteAddress0() {
        return null;
    }

    @Override
    protected AbstractUnsafe newUnsafe() {
        return new AbstractUnsafe() {
            @Override
            public void connect(SocketAddress remote, SocketAddress local, ChannelPromise promise) {
                promise.setFailure(noSocket());
            }
        };
    }

    @Override
    protected void doBind(SocketAddress address) {
        throw noSocket();
    }

    @Override
    protected void doDisconnect() {
        throw noSocket();
    }

    @Override
    protected void doWrite(ChannelOutboundBuffer buffer) {
        throw noSocket();
    }

    private UnsupportedOperationException noSocket() {
        return new UnsupportedOperationException(name + " has no socket");
    }

    @Override
    public String toString() {
        return name;
    }
}
