package org.traugw.gateway.net;

import com.sun.jna.Native;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.IOException;
import java.net.BindException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.Consumer;
import org.traugw.gateway.text.RateLimitedLog;

/** A listening Unix socket of the type SOCK_SEQPACKET, which neither the JDK nor Netty can make. It needs Linux. */
public final class SeqPacketListener extends UnixSocket {
    /** The room in {@code sockaddr_un}, less the zero at its end. */
    public static final int MAX_PATH = 107;

    private static final int AF_UNIX = 1;
    private static final int SOCK_SEQPACKET = 5;
    private static final int SOCK_NONBLOCK = 0x800;
    private static final int SOCK_CLOEXEC = 0x80000;
    private static final int FILE_TYPE = 0xf000;
    private static final int SOCKET_FILE = 0xc000;
    private static final int BACKLOG = 64;

    private static final RateLimitedLog LOG = new RateLimitedLog(SeqPacketListener.class);

    private final Path path;
    private final Consumer<SeqPacketSocket> onAccept;

    private SeqPacketListener(IoEventLoop loop, int descriptor, Path path, Consumer<SeqPacketSocket> onAccept) {
        super(loop, descriptor);
        this.path = path;
        this.onAccept = onAccept;
    }

    /** Listens at a path, in place of a socket file that a dead process has left. Call it on the loop. */
    public static SeqPacketListener open(Loop loop, Path path, Consumer<SeqPacketSocket> onAccept) throws IOException {
        try {
            removeIfDead(path);
            SeqPacketListener listener =
                    new SeqPacketListener((IoEventLoop) loop.executor(), newDescriptor(), path, onAccept);
            listener.listen();
            return listener;
        } catch (IOException e) {
            throw new IOException("cannot listen on " + path + ": " + Addresses.reason(e), e);
        }
    }

    private static int newDescriptor() throws IOException {
        if (!Epoll.isAvailable()) {
            throw new IOException("it needs Linux, and a writable, executable temporary folder");
        }
        NativeAccess.require();
        int descriptor = Libc.socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        if (descriptor < 0) {
            throw new IOException("the system gives no socket (errno " + Native.getLastError() + ")");
        }
        return descriptor;
    }

    /**
     * Probes with a stream socket. A live listener turns that away for its type, without seeing a connection that it
     * could take for its client's; only a dead one refuses it.
     */
    private static void removeIfDead(Path path) throws IOException {
        if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        if (((Integer) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS) & FILE_TYPE) != SOCKET_FILE) {
            throw new IOException("a file that is not a socket is in the way");
        }
        try {
            SocketChannel.open(UnixDomainSocketAddress.of(path)).close();
        } catch (ConnectException e) {
            Files.delete(path);
            return;
        } catch (BindException e) {
            throw new AccessDeniedException(path.toString());
        } catch (SocketException e) {
            throw new IOException("another process listens there", e);
        }
        throw new IOException("another process listens there");
    }

    /** The file is open to its owner and group, whatever the umask, before anybody can connect. */
    private void listen() throws IOException {
        try {
            socket.bind(new DomainSocketAddress(path.toString()));
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-rw----"));
            socket.listen(BACKLOG);
        } catch (IOException e) {
            super.close();
            throw e;
        }
        register();
    }

    @Override
    public void handle(IoRegistration unused, IoEvent event) {
        try {
            int descriptor = socket.accept(new byte[Byte.MAX_VALUE + 1]);
            if (descriptor >= 0) {
                onAccept.accept(new SeqPacketSocket(loop, descriptor));
            }
        } catch (IOException e) {
            LOG.warn(() -> "a connection at " + path + " failed: " + Addresses.reason(e));
        }
    }

    /** Removes the file too, so that nobody takes it for a sign of readiness. */
    @Override
    public void close() {
        if (socket.isOpen()) {
            path.toFile().delete();
            super.close();
        }
    }
}
