package org.traugw.gateway.net;

import io.netty.channel.IoEventLoop;
import io.netty.util.concurrent.FastThreadLocal;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a loop's turn into three runs: read every socket, work on the datagrams, send what came of them. A system call
 * leaves the caches cold, and in many virtual machines the TLB empty, so the work is cheaper with none in between. With a
 * {@link Ring}, the connected sockets' reads are one system call in all, and so are their sends.
 */
final class IoBatch implements Runnable {
    private static final int CACHE_LINE = 64;

    private static final FastThreadLocal<IoBatch> OF_THREAD = new FastThreadLocal<>() {
        @Override
        protected void onRemoval(IoBatch batch) {
            if (batch.ring != null) {
                batch.ring.close();
            }
        }
    };

    private final IoEventLoop loop;
    private final @Nullable Ring ring;
    private final DatagramBuffer received = new DatagramBuffer();
    private final DatagramBuffer toSend = new DatagramBuffer();
    private final byte[] datagram = new byte[SocketProfile.MAX_DATAGRAM + 1];

    private final WildcardIo wildcardIo = new WildcardIo();
    private boolean scheduled;
    private boolean working = true;

    private IoBatch(IoEventLoop loop, @Nullable Ring ring) {
        this.loop = loop;
        this.ring = ring;
    }

    /** Gives a loop its batch. The ring is closed when the loop ends. */
    static IoBatch start(IoEventLoop loop, @Nullable Ring ring) {
        IoBatch batch = new IoBatch(loop, ring);
        loop.execute(() -> OF_THREAD.set(batch));
        return batch;
    }

    /** Returns null on a thread that is not a loop. */
    static @Nullable IoBatch current() {
        return OF_THREAD.getIfExists();
    }

    IoEventLoop loop() {
        return loop;
    }

    /** Tells whether its last turn came to its end. */
    boolean isWorking() {
        return working;
    }

    boolean hasRing() {
        return ring != null;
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
        arrive(socket, from, length, length);
    }

    /** Reads a datagram from a socket that is bound to a wildcard, and tells whether there was one. */
    boolean readWithLocalAddress(EpollSocket socket, int room) throws IOException {
        int length = wildcardIo.receive(socket.descriptor(), received.address + received.end, room);
        if (length != WildcardIo.NONE) {
            received(socket, wildcardIo.sender(), length);
        }
        return length != WildcardIo.NONE;
    }

    /** Has the ring read a datagram from a connected socket. */
    void read(EpollSocket socket, InetSocketAddress peer, int room) {
        // Places that are a power of two apart would all compete for the same few sets of the cache.
        arrive(socket, peer, room + CACHE_LINE, Ring.NOT_NOW);
    }

    private void arrive(EpollSocket socket, InetSocketAddress from, int length, int result) {

        received.add(socket, from, length, result);
        if (received.isFull()) {
            work();
        }
        schedule();
    }

    void send(EpollSocket socket, byte[] data, int length, InetSocketAddress to) {
        toSend.octets.put(toSend.end, data, 0, length);
        toSend.add(socket, to, length, Ring.NOT_NOW);
        if (toSend.isFull()) {
            flush();
        }
        schedule();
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
        work();
        scheduled = false;
    }

    /** A turn that fails loses its datagrams, but leaves nothing behind that could fail the next. */
    private void work() {
        try {
            deliver();
            flush();
            working = true;
        } catch (Throwable e) {
            working = false;
            toSend.clear();
            InternalErrors.report("a turn of an event loop", e);
        } finally {
            received.clear();
        }
    }

    private void deliver() {
        submit(Ring.RECV, received);
        long now = System.nanoTime();

        for (int i = 0; i < received.count; i++) {
            int length = received.results[i];
            if (length >= 0) {
                length = Math.min(length, datagram.length);
                received.octets.get(received.starts[i], datagram, 0, length);
                received.sockets[i].deliver(datagram, length, received.peers[i], now);
            } else if (length != Ring.NOT_NOW) {
                received.sockets[i].failed();
            }
        }
    }

    /** Sends what is waiting: first what needs a system call of its own, and then all the rest through the ring. */
    void flush() {
        for (int i = 0; i < toSend.count; i++) {
            EpollSocket socket = toSend.sockets[i];
            if (ring == null || !socket.isConnected()) {
                boolean sent = socket.transmit(toSend, i, wildcardIo);
                toSend.results[i] = sent ? toSend.lengths[i] : Ring.NOT_NOW;
            }
        }
        submit(Ring.SEND, toSend);
        for (int i = 0; i < toSend.count; i++) {
            if (toSend.results[i] < 0) {
                toSend.sockets[i].failed();
            }
        }
        toSend.clear();
    }

    private void submit(byte operation, DatagramBuffer buffer) {
        if (ring == null) {
            return;
        }
        for (int i = 0; i < buffer.count; i++) {
            EpollSocket socket = buffer.sockets[i];
            if (socket.isConnected()) {
                ring.add(operation, socket.descriptor(), buffer.address + buffer.starts[i], buffer.lengths[i], i);
            }
        }
        ring.submit(buffer.results);
    }
}
