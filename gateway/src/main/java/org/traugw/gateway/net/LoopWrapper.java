package org.traugw.gateway.net;

import io.netty.channel.EventLoop;

/** Another loop's thread and clock, with sockets of another kind. */
public abstract class LoopWrapper implements Loop {
    protected final Loop loop;

    protected LoopWrapper(Loop loop) {
        this.loop = loop;
    }

    @Override
    public EventLoop executor() {
        return loop.executor();
    }

    @Override
    public long now() {
        return loop.now();
    }

    @Override
    public byte[] scratch() {
        return loop.scratch();
    }
}
