package org.traugw.gateway.media.mux;

import java.net.InetSocketAddress;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.wire.MultiplexEntry;
import org.traugw.gateway.wire.RtpPacket;

/**
 * Gathers the packets of one loop's calls for one peer into datagrams. While the calls are few, a datagram leaves at the end of
 * the loop's turn, as waiting would hardly fill it. With more, it leaves when it is full, and at the latest on a timer.
 */
final class Outlet {
    /** It passes a path with an MTU of 1400, as tunnels and pod networks leave it, also in IPv6. */
    static final int MAX_DATAGRAM = 1352;

    /** With so many, a frame is due in every millisecond. */
    static final int CALLS_WORTH_WAITING_FOR = 20;

    /** Half of the 2 ms that a frame may be held, which leaves the other half for a timer that is late. */
    private static final int HOLD_MILLIS = 1;

    private final SharedPort port;
    private final InetSocketAddress peer;
    private final byte[] datagram = new byte[MAX_DATAGRAM];
    private final Runnable flush = this::flush;
    private int length;
    private int calls;
    private @Nullable Future<?> timer;
    private @Nullable Socket socket;
    private int failures;

    Outlet(SharedPort port, InetSocketAddress peer) {
        this.port = port;
        this.peer = peer;
    }

    InetSocketAddress peer() {
        return peer;
    }

    void addCall() {
        if (++calls == CALLS_WORTH_WAITING_FOR) {
            timer = Loops.repeat(port.loop(), HOLD_MILLIS, "the multiplexing at port " + port.number(), flush);
        }
    }

    /** Tells whether that was its last call, which closes it. */
    boolean removeCall() {
        flush();
        if (--calls < CALLS_WORTH_WAITING_FOR && timer != null) {
            timer.cancel(false);
            timer = null;
        }
        if (calls == 0 && socket != null) {
            socket.close();
        }
        return calls == 0;
    }

    /** Takes a packet as {@link MultiplexEntry#write} does. */
    void add(int sourcePort, int destinationPort, int header, byte[] packet, int size) {
        if (length + MultiplexEntry.HEADER + header + size - RtpPacket.HEADER > MAX_DATAGRAM) {
            flush();
        }
        if (length == 0 && timer == null) {
            port.loop().executor().execute(flush);
        }
        length = MultiplexEntry.write(datagram, length, sourcePort, destinationPort, header, packet, size);
    }

    private void flush() {
        int size = length;
        if (size > 0) {
            length = 0;
            // Not sooner, since a standby has its calls before it has its ports.
            socket = socket == null ? port.toward(peer, () -> failures++) : socket;
            socket.send(datagram, size, peer);
        }
    }

    /** Returns how often a datagram could not be sent, or was refused by the peer's host. */
    int failures() {
        return failures;
    }
}
