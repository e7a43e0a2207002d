package org.traugw.gateway.runtime.handover;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.abis.signalling.RslEvent;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.InternalErrors;

/**
 * Takes what RSL tells from the media loops to a thread that may wait for the gateway's lock. All lines share one queue,
 * which keeps an activation on one line ahead of its command on another.
 */
public final class CallFollower {
    private static final Logger LOG = LoggerFactory.getLogger(CallFollower.class);

    /** A call makes some twenty, so this outlasts a reload that holds the lock for seconds. */
    static final int MAX_QUEUED = 16_384;

    private final Object lock;
    private final Switchboard board;
    private final RadioChannels channels;
    private final Queue<RslEvent> queue = new MpscAtomicArrayQueue<>(MAX_QUEUED);
    private final AtomicLong overflows = new AtomicLong();
    private final AtomicBoolean woken = new AtomicBoolean();
    private volatile @Nullable Executor executor;
    private TrxMap map = new TrxMap(List.of());

    public CallFollower(Object lock, Switchboard board) {
        this.lock = lock;
        this.board = board;
        channels = new RadioChannels(board);
    }

    /** Takes the {@code trx} keys. Call it under the lock. */
    public void configure(List<TunnelConfig> tunnels) {
        map = new TrxMap(tunnels);
        channels.configure(map);
    }

    /** Returns what takes a line's events on its loop, or null if the line has no TRX. Call it under the lock. */
    public @Nullable Consumer<RslEvent> listener(int line) {
        return map.hasLine(line) ? this::offer : null;
    }

    /** Starts to follow calls, on a thread that carries no media. The calls of an earlier process must have been resumed. */
    public void start(Executor on) {
        synchronized (lock) {
            channels.adoptCalls();
            executor = on;
        }
        wake();
    }

    private void offer(RslEvent event) {
        // Once one is lost, so are all until the queue has been emptied. That leaves one gap, at a known place.
        if (overflows.get() > 0 || !queue.offer(event)) {
            overflows.incrementAndGet();
        }
        wake();
    }

    private void wake() {
        Executor on = executor;
        if (on != null && woken.compareAndSet(false, true)) {
            try {
                on.execute(() -> {
                    woken.set(false);
                    catchUp();
                });
            } catch (RejectedExecutionException e) {
                // The process is ending, and the media loops stop last.
            }
        }
    }

    /** Acts on all that has been heard. An MGCP command may be the BSC's answer to it, so this comes before each. */
    public void catchUp() {
        if (queue.isEmpty() && overflows.get() == 0) {
            return;
        }
        synchronized (lock) {
            RslEvent event;
            for (int i = 0; i < MAX_QUEUED && (event = queue.poll()) != null; i++) {
                try {
                    channels.accept(event);
                } catch (RuntimeException e) {
                    InternalErrors.report("the following of calls", e);
                }
            }
            if (overflows.get() > 0 && queue.isEmpty()) {
                startAnew(overflows.getAndSet(0));
            }
        }
    }

    private void startAnew(long lost) {
        for (long i = 0; i < lost; i++) {
            board.count(Switchboard.Ignored.OVERFLOW);
        }
        LOG.warn("{} RSL messages came faster than they could be used; the calls that are up will not be moved", lost);
        channels.forget();
    }
}
