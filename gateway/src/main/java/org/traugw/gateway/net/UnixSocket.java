package org.traugw.gateway.net;

import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.FileDescriptor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A Unix socket that is registered straight with an epoll loop, and may be used only there. */
abstract class UnixSocket implements EpollIoHandle {
    final IoEventLoop loop;
    final LinuxSocket socket;
    private @Nullable IoRegistration registration;

    UnixSocket(IoEventLoop loop, int descriptor) {
        this.loop = loop;
        socket = LinuxSocket.newSocket(descriptor);
    }

    final void register() {
        registration = loop.register(this).syncUninterruptibly().getNow();
        registration.submit(EpollIoOps.EPOLLIN);
    }

    @Override
    public final FileDescriptor fd() {
        return socket;
    }

    @Override
    public void close() {
        if (registration != null) {
            registration.cancel();
        }
        try {
            socket.close();
        } catch (IOException e) {
            InternalErrors.report("a Unix socket", e);
        }
    }
}
