package org.traugw.gateway.net;

import io.netty.channel.unix.Buffer;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Datagrams on their way in or out, back to back in memory that the kernel can reach. */
final class DatagramBuffer {
    private static final int ROOM = 1 << 18;

    final ByteBuffer octets = ByteBuffer.allocateDirect(ROOM);
    final long address = Buffer.memoryAddress(octets);

    // For each datagram
    final EpollSocket[] sockets = new EpollSocket[Ring.ENTRIES];
    final InetSocketAddress[] peers = new InetSocketAddress[Ring.ENTRIES];
    final int[] starts = new int[Ring.ENTRIES];
    final int[] lengths = new int[Ring.ENTRIES];

    /** How many octets the kernel has moved, or a negative errno. */
    final int[] results = new int[Ring.ENTRIES];

    int count;

    /** Unless the buffer is full, there is room from here on for the longest datagram, and to spare. */
    int end;

    boolean isFull() {
        return count == Ring.ENTRIES || end + 2 * SocketProfile.MAX_DATAGRAM > ROOM;
    }

    void add(EpollSocket socket, InetSocketAddress peer, int length, int result) {
        sockets[count] = socket;
        peers[count] = peer;
        starts[count] = end;
        lengths[count] = length;
        results[count++] = result;
        end += length;
    }

    /** Lets go of the sockets too, and so of calls that end. */
    void clear() {
        Arrays.fill(sockets, 0, count, null);
        count = 0;
        end = 0;
    }
}
