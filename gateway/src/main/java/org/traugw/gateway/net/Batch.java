package org.traugw.gateway.net;

import io.netty.util.concurrent.FastThreadLocal;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a loop's turn into three runs: read every socket, work on the datagrams, send what came of them. A system call
 * leaves the caches cold, and in many virtual machines the TLB empty, so the work is cheaper with none in between.
 */
final class Batch implements Runnable {
    private static final int MAX_DATAGRAMS = 128;
    private static final int ROOM = 1 << 16;
    private static final FastThreadLocal<Batch> OF_THREAD = new FastThreadLocal<>();

    /** What is done with a datagram whose turn has come. */
    private interface Action {
        void take(EpollSocket socket, InetSocketAddress peer, int at, int length);
    }

    /** Datagrams, back to back in memory that the kernel can reach. */
    private static final class Tray {
        final ByteBuffer octets = ByteBuffer.allocateDirect(ROOM);
        final EpollSocket[] sockets = new EpollSocket[MAX_DATAGRAMS];
        final InetSocketAddress[] peers = new InetSocketAddress[MAX_DATAGRAMS];
        final int[] ends = new int[MAX_DATAGRAMS];
        int count;
        int end;

        boolean isFull() {
            return count == MAX_DATAGRAMS || end + SocketProfile.MAX_DATAGRAM >= ROOM;
        }

        void add(EpollSocket socket, InetSocketAddress peer, int length) {
            end += length;
            sockets[count] = socket;
            peers[count] = peer;
            ends[count++] = end;
        }

        void empty(Action action) {
            for (int i = 0, at = 0; i < count; at = ends[i++]) {
                action.take(sockets[i], peers[i], at, ends[i] - at);
            }
            count = 0;
            end = 0;
        }
    }

    private final Executor loop;
    private final Tray received = new Tray();
    private final Tray toSend = new Tray();
    private final byte[] datagram = new byte[SocketProfile.MAX_DATAGRAM + 1];
    private final Action deliver = this::deliver;
    private final Action transmit = (socket, to, at, length) -> socket.transmit(toSend.octets, at, length, to);
    private boolean scheduled;
    private long now;

    private Batch(Executor loop) {
        this.loop = loop;
    }

    /** Returns the batch of the loop that this is called on. */
    static Batch of(Executor loop) {
        if (!OF_THREAD.isSet()) {
            OF_THREAD.set(new Batch(loop));
        }
        return OF_THREAD.get();
    }

    /** Returns null on a thread that has no sockets. */
    static @Nullable Batch current() {
        return OF_THREAD.getIfExists();
    }

    /** Returns where to read datagrams to. From {@link #free} on, it has room for the longest and an octet more. */
    ByteBuffer incoming() {
        return received.octets;
    }

    int free() {
        return received.end;
    }

    /** Takes the datagram that has been read to the free place. */
    void received(EpollSocket socket, InetSocketAddress from, int length) {
        received.add(socket, from, length);
        if (received.isFull()) {
            work();
        }
        schedule();
    }

    void send(EpollSocket socket, byte[] data, int length, InetSocketAddress to) {
        toSend.octets.put(toSend.end, data, 0, length);
        toSend.add(socket, to, length);
        if (toSend.isFull()) {
            flush();
        }
        schedule();
    }

    void flush() {
        toSend.empty(transmit);
    }

    /** Tasks run as soon as the loop has been round its ready sockets. */
    private void schedule() {
        if (!scheduled) {
            scheduled = true;
            loop.execute(this);
        }
    }

    @Override
    public void run() {
        try {
            work();
        } finally {
            scheduled = false;
        }
    }

    private void work() {
        now = System.nanoTime();
        received.empty(deliver);
        flush();
    }

    private void deliver(EpollSocket socket, InetSocketAddress from, int at, int length) {
        received.octets.get(at, datagram, 0, length);
        socket.deliver(datagram, length, from, now);
    }
}
