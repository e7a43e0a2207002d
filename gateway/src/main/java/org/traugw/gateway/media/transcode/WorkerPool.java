package org.traugw.gateway.media.transcode;

import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;

/**
 * Threads that start as calls are admitted. They keep the usual priority: at a safepoint, the event loops would have
 * to wait for one that was starved.
 */
public final class WorkerPool implements Workers {
    private static final int MAX_QUEUED = 1024;

    private final int size;
    private final List<Runner> runners = new CopyOnWriteArrayList<>();
    private final AtomicInteger calls = new AtomicInteger();

    public WorkerPool(int size) {
        this.size = size;
    }

    /** A limit on tasks shows as an {@link OutOfMemoryError}. The threads that have started then take the call. */
    @Override
    public synchronized void prepare() throws IOException {
        try {
            if (runners.size() < size) {
                runners.add(new Runner("transcoder-" + runners.size()));
            }
        } catch (OutOfMemoryError e) {
            if (runners.isEmpty()) {
                throw new IOException("the system allows no thread for transcoding", e);
            }
        }
    }

    @Override
    public Worker next() {
        return runners.get(Math.floorMod(calls.getAndIncrement(), runners.size()));
    }

    /** Lets the threads end, once their queues are empty. */
    @Override
    public synchronized void close() {
        runners.forEach(Runner::stop);
    }

    private static final class Runner implements Worker {
        private final Queue<Runnable> jobs = new MpscAtomicArrayQueue<>(MAX_QUEUED);
        private final Thread thread;
        private volatile boolean stopped;

        Runner(String name) {
            thread = new Thread(this::run, name);
            thread.setDaemon(true);
            thread.start();
        }

        @Override
        public boolean offer(Runnable job) {
            boolean taken = !stopped && jobs.offer(job);
            LockSupport.unpark(thread);
            return taken;
        }

        private void run() {

            while (!stopped || !jobs.isEmpty()) {
                Runnable job = jobs.poll();
                if (job == null) {
                    LockSupport.park(this);
                } else {
                    job.run();
                }
            }
        }

        void stop() {
            stopped = true;
            LockSupport.unpark(thread);
        }
    }
}
