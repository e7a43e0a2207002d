package org.traugw.gateway.net;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.text.RateLimitedLog;

/**
 * Tells systemd of the process's state, as sd_notify(3) does, if it has asked for that with {@code Type=notify}. The socket is made
 * once, so that a process which has run out of descriptors can still report.
 */
public final class ServiceManager implements Closeable {
    private static final int MAX_MESSAGE = 256;

    private final String name = System.getenv().getOrDefault("NOTIFY_SOCKET", "");
    private final @Nullable LinuxSocket socket =
            name.isEmpty() || !Epoll.isAvailable() ? null : LinuxSocket.newSocketDomainDgram();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(MAX_MESSAGE);
    private final RateLimitedLog log = new RateLimitedLog(ServiceManager.class);

    /** Sends assignments such as {@code READY=1}, in one message. */
    public void tell(String... assignments) {
        if (socket == null) {
            return;
        }
        byte[] message = (String.join("\n", assignments) + "\n").getBytes(StandardCharsets.US_ASCII);
        try {
            // An @ stands for the zero with which a name in the abstract namespace starts.
            socket.connect(new DomainSocketAddress(name.replaceFirst("^@", "\0")));
            socket.send(buffer.put(0, message), 0, message.length);
        } catch (IOException e) {
            log.warn(() -> "systemd cannot be told of readiness at " + Names.quote(name) + ": " + Addresses.reason(e));
        }
    }

    @Override
    public void close() throws IOException {
        if (socket != null) {
            socket.close();
        }
    }
}
