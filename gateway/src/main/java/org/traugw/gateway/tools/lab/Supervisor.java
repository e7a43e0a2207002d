package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Owns the lab's processes, and does all its waiting, so that one that dies ends any wait at once. */
final class Supervisor implements AutoCloseable {
    /** Something to wait for. */
    @FunctionalInterface
    interface Condition {
        boolean holds() throws IOException, InterruptedException;
    }

    private static final int PATIENCE_SECONDS = 45;
    private static final int POLL_MILLIS = 50;

    private final Path folder;
    private final Deque<Daemon> newestFirst = new ArrayDeque<>();

    Supervisor(Path folder) {
        this.folder = folder;
    }

    /** Adds a program, but does not start it. */
    Daemon add(String name, List<String> command) throws IOException {
        Daemon daemon = new Daemon(name, folder, command);
        newestFirst.push(daemon);
        return daemon;
    }

    /** The text says what is waited for, as a clause. */
    void await(String what, Condition condition) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (!condition.holds()) {
            if (System.nanoTime() - deadline > 0) {
                throw new LabFailure("waited " + PATIENCE_SECONDS + " s in vain until " + what);
            }
            requireAllRunning();
            Thread.sleep(POLL_MILLIS);
        }
    }

    void requireAllRunning() throws IOException {
        for (Daemon daemon : newestFirst) {
            daemon.requireNotEnded();
        }
    }

    @Override
    public void close() {
        newestFirst.forEach(Daemon::kill);
    }
}
