package org.traugw.gateway.media.mux;

import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The entries that other loops have received for a loop's calls. A call keeps the port that it has announced when a handover
 * takes it to another loop, and a peer may send all its calls to one port. The copies travel in envelopes that are used again.
 */
final class Inbox implements Runnable {
    /** Two frames of every call that a loop can carry. */
    static final int CAPACITY = 4096;

    private static final class Envelope {
        final byte[] entry = new byte[SharedPort.MAX_ENTRY];
        int length;
        long arrival;

        @Nullable
        Recipient call;

        @Nullable
        InetSocketAddress from;
    }

    private final SharedPort port;

    // With room to spare, a queue never has to wait for a thread that is in the middle of taking from it.
    private final Queue<Envelope> waiting = new MpscAtomicArrayQueue<>(2 * CAPACITY);
    private final Queue<Envelope> spare = new MpmcAtomicArrayQueue<>(2 * CAPACITY);

    private final AtomicInteger made = new AtomicInteger();
    private final AtomicBoolean scheduled = new AtomicBoolean();

    Inbox(SharedPort port) {
        this.port = port;
    }

    /** Takes a copy of an entry from any thread, and tells whether there was room. */
    boolean offer(Recipient call, byte[] data, int offset, int length, InetSocketAddress from, long now) {
        Envelope envelope = spare.poll();
        if (envelope == null) {
            if (made.get() >= CAPACITY || made.incrementAndGet() > CAPACITY) {
                return false;
            }
            envelope = new Envelope();
        }
        System.arraycopy(data, offset, envelope.entry, 0, length);
        envelope.length = length;
        envelope.arrival = now;
        envelope.call = call;
        envelope.from = from;
        waiting.add(envelope);
        wake();
        return true;
    }

    private void wake() {
        if (!scheduled.getAndSet(true)) {
            port.loop().executor().execute(this);
        }
    }

    /** A call may have moved on or ended meanwhile, so each entry is delivered as if it had just come to this port. */
    @Override
    public void run() {
        scheduled.set(false);
        // What comes meanwhile has woken the loop again, and waits until the loop's own sockets have had their turn.
        for (int left = waiting.size(); left > 0; left--) {
            Envelope envelope = waiting.remove();
            Recipient call = envelope.call;
            envelope.call = null;
            InetSocketAddress from = Objects.requireNonNull(envelope.from);
            try {
                port.deliver(call, envelope.entry, 0, envelope.length, from, envelope.arrival);
            } finally {
                spare.add(envelope);
            }
        }
    }
}
