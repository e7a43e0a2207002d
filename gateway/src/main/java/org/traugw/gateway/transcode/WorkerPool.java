package org.traugw.gateway.transcode;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.MpscArrayQueue;

/** Threads that start when they are first needed, and yield the processor to the event loops. */
public final class WorkerPool implements Workers {
    private static final int MAX_QUEUED = 1024;
    private static final int NICENESS = 10;

    private final int size;
    private final List<Runner> runners = new ArrayList<>();
    private long calls;

    public WorkerPool(int size) {
        this.size = size;
    }

    @Override
    public synchronized Worker next() {
        if (runners.size() < size) {
            runners.add(new Runner("transcoder-" + runners.size()));
        }
        return runners.get((int) (calls++ % size));
    }

    /** Lets the threads end, once their queues are empty. */
    @Override
    public synchronized void close() {
        runners.forEach(Runner::stop);
    }

    private static final class Runner implements Worker {
        private final Queue<Runnable> jobs = new MpscArrayQueue<>(MAX_QUEUED);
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
            if (Platform.isLinux()) {
                // There it applies to the calling thread alone. Java's own priorities have no effect.
                NativeLibrary.getProcess().getFunction("nice").invokeInt(new Object[] {NICENESS});
            }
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
