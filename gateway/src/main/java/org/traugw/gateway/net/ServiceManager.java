package org.traugw.gateway.net;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.text.Names;

/** Tells systemd of the process's state, as sd_notify(3) does, if it has asked for that with {@code Type=notify}. */
public final class ServiceManager {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceManager.class);

    private ServiceManager() {}

    public static void notifyReady() {
        String name = System.getenv("NOTIFY_SOCKET");
        if (name == null || name.isEmpty() || !Epoll.isAvailable()) {
            return;
        }
        byte[] message = "READY=1\n".getBytes(StandardCharsets.US_ASCII);
        LinuxSocket socket = LinuxSocket.newSocketDomainDgram();
        Closeable closer = socket::close;
        try (closer) {
            // An @ stands for the zero with which a name in the abstract namespace starts.
            socket.connect(new DomainSocketAddress(name.replaceFirst("^@", "\0")));
            socket.send(ByteBuffer.allocateDirect(message.length).put(0, message), 0, message.length);
        } catch (IOException e) {
            LOG.warn("systemd cannot be told of readiness at {}: {}", Names.quote(name), Addresses.reason(e));
        }
    }
}
