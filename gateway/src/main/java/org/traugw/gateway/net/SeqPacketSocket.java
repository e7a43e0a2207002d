package org.traugw.gateway.net;

import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A connection that a {@link SeqPacketListener} has accepted. It keeps the bounds of packets, and never blocks. */
public final class SeqPacketSocket extends UnixSocket {
    /** Takes what happens on a connection. */
    public interface Listener {
        /** Takes a packet. The array is only lent, and a packet that fills it may have been cut. */
        void receive(byte[] packet, int length);

        /** Hears that the peer has gone, and the socket is closed. */
        void closed();
    }

    private static final int MAX_PACKET = 2048;
    private static final int READS_PER_TURN = 512;
    /** Room for about a hundred small packets. What the kernel holds for a peer that does not read cannot be taken back. */
    private static final int SEND_BUFFER = 40 << 10;

    private final ByteBuffer buffer = ByteBuffer.allocateDirect(MAX_PACKET);
    private final byte[] packet = new byte[MAX_PACKET];
    private @Nullable Listener listener;

    SeqPacketSocket(IoEventLoop loop, int descriptor) throws IOException {
        super(loop, descriptor);
        socket.setSendBufferSize(SEND_BUFFER);
    }

    /** Starts reading. */
    public void start(Listener receiver) {
        listener = receiver;
        register();
    }

    @Override
    public void handle(IoRegistration unused, IoEvent event) {
        readWaiting();
    }

    /** Hands the listener the packets that are waiting, or as many as leave other sockets their turn. */
    public void readWaiting() {
        for (int left = READS_PER_TURN; left > 0 && socket.isOpen() && listener != null; left--) {
            int length = read();
            if (length == 0) {
                return;
            } else if (length < 0) {
                close();
                listener.closed();
            } else {
                buffer.get(0, packet, 0, length);
                listener.receive(packet, length);
            }
        }
    }

    /** Returns 0 for no packet, and -1 at the end. An empty packet cannot be told from the end. */
    private int read() {
        try {
            return socket.recv(buffer, 0, MAX_PACKET);
        } catch (IOException e) {
            return -1;
        }
    }

    /** Sends a packet, and returns false if the peer does not read, or has gone. */
    public boolean send(byte[] data, int length) {
        try {
            return socket.isOpen() && socket.send(buffer.put(0, data, 0, length), 0, length) == length;
        } catch (IOException e) {
            return false;
        }
    }
}
