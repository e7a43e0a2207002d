package org.traugw.gateway.deploy;

import static org.awaitility.Awaitility.await;

import com.sun.jna.NativeLibrary;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Objects;

/** A client of a Unix socket of the type SOCK_SEQPACKET, as osmo-bsc is. Packets are in hex. */
final class UnixClient implements AutoCloseable {
    static final String CLOSED = "closed";

    private final LinuxSocket socket;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(4096);

    UnixClient(Path path) throws IOException {
        Epoll.ensureAvailability();
        Object[] unixSeqPacketNonBlocking = {1, 5 | 0x800, 0};
        socket = LinuxSocket.newSocket(
                NativeLibrary.getProcess().getFunction("socket").invokeInt(unixSeqPacketNonBlocking));
        socket.connect(new DomainSocketAddress(path.toString()));
    }

    /** Tells whether there was room for the packet. */
    boolean send(String hex) throws IOException {
        return socket.send(buffer.put(0, HexFormat.of().parseHex(hex)), 0, hex.length() / 2) > 0;
    }

    /** Returns the next packet, {@link #CLOSED}, or null if none is waiting. */
    String poll() throws IOException {
        int length = socket.recv(buffer, 0, buffer.capacity());
        byte[] packet = new byte[Math.max(0, length)];
        buffer.get(0, packet);
        return length == 0 ? null : length < 0 ? CLOSED : HexFormat.of().formatHex(packet);
    }

    String receive() {
        return await().atMost(Program.PATIENCE)
                .pollInterval(Duration.ofMillis(5))
                .until(this::poll, Objects::nonNull);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
