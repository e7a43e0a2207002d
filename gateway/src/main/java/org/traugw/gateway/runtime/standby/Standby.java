package org.traugw.gateway.runtime.standby;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.DeferredLoops;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.LineSnapshot;
import org.traugw.gateway.runtime.journal.JournalKeeper;
import org.traugw.gateway.runtime.journal.StateLock;
import org.traugw.metrics.GatewayMetrics;

/**
 * A process with {@code state.standby}. It builds its lines and the active process's calls without their sockets, and binds
 * those when it gets the state directory's lock. If no other process is active, that is at once. In a pair of nodes it needs the floating address too.
 */
public final class Standby implements AutoCloseable {
    /** The rest of the process. */
    public interface Host {
        /** Opens MGCP, signalling and HTTP, now that the media is running. */
        void serve(JournalKeeper journal) throws IOException;

        /** Reads its file again, since the active process has another configuration than before. */
        void reload();

        /** Writes out the log, and ends the process at once. */
        void exit(int status);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Standby.class);
    private static final long PERIOD_MILLIS = 100;
    private static final int PERIODS_PER_CHECK = 10;

    /** After this long the peers have given their sessions up, and OCTOI's frame numbers soon come round again. */
    private static final long SNAPSHOT_LIFETIME_MILLIS = 3000;

    /** So long an older standby leaves the lock to a newer one, which may be the next version. */
    private static final long COURTESY_MILLIS = 50;

    private final Gateway gateway;
    private final DeferredLoops loops;
    private final Host host;
    private final StateLock lock;
    private final JournalKeeper journal;
    private final Waiters waiters;
    private final SnapshotFiles files;
    private final ActiveRole active;
    private final ConfigurationDigest digest;
    private final Thread thread = daemon("standby", this::run);
    private final CountDownLatch locked = new CountDownLatch(1);
    private final @Nullable PairedNode node;
    private volatile boolean isActive;
    private volatile boolean hasStoodBy;
    private volatile boolean closed;
    private int othersConfiguration;
    private int periods;

    /** The gateway must be on these loops, with its configuration applied while it kept no records. */
    public Standby(Gateway gateway, DeferredLoops loops, Path directory, Host host, GatewayMetrics metrics)
            throws IOException {
        this.gateway = gateway;
        this.loops = loops;
        this.host = host;
        lock = new StateLock(directory);
        journal = new JournalKeeper(gateway, lock, metrics);
        waiters = new Waiters(directory);
        files = new SnapshotFiles(directory);
        digest = new ConfigurationDigest(gateway::config);
        Config.Replication pair = gateway.config().process().replication();
        node = pair == null ? null : new PairedNode(pair, directory, gateway, journal, waiters::wereThere, host::exit);
        active = new ActiveRole(gateway, waiters, files, digest::get, node, host::exit);
    }

    /** Tells whether a process with this configuration would have to wait. Never ask once it has been started. */
    public static boolean wouldWait(Config config) {
        Path state = config.process().state();
        Config.Replication pair = config.process().replication();
        return state != null
                && config.process().standby()
                && ((pair != null && !Addresses.isLocal(pair.address())) || StateLock.isTaken(state));
    }

    /** Becomes the active process if there is none, and otherwise a standby. */
    public void start() throws IOException {
        boolean leads = lock.tryAcquire();
        if (leads && (node == null || node.hasAddress())) {
            takeOver();
        } else {
            Config.Replication pair = gateway.config().process().replication();
            loops.checkAddresses(pair == null ? null : pair.address());
            othersConfiguration = digest.get();
            if (leads) {
                locked.countDown();
            } else {
                journal.follow();
                compareConfigurations(false);
                waiters.join();
                standBy();
                daemon("standby-lock", this::awaitLock).start();
            }
        }
        thread.start();
    }

    private void standBy() {
        hasStoodBy = true;
        LOG.info(
                "standing by, with {} calls of the active process",
                gateway.calls().transientCalls());
    }

    static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }

    /** It leaves the lock to a newer standby, and takes it after all if that one is too stuck to. */
    private void awaitLock() {
        try {
            do {
                lock.acquire();
                if (!waiters.hasNewer()) {
                    break;
                }
                lock.release();
                Thread.sleep(COURTESY_MILLIS);
            } while (!lock.tryAcquire());
            locked.countDown();
        } catch (IOException | InterruptedException e) {
            fail(e);
        }
    }

    private void run() {
        try {
            while (!isActive && !locked.await(PERIOD_MILLIS, TimeUnit.MILLISECONDS)) {
                follow();
            }
            if (!isActive) {
                if (node != null) {
                    node.awaitAddress(this::follow, this::standBy);
                }
                takeOver();
            }
            while (!closed) {
                active.save();
                Thread.sleep(PERIOD_MILLIS);
            }
        } catch (IOException | InterruptedException | RuntimeException e) {
            fail(e);
        }
    }

    private void follow() {
        journal.follow();
        if (periods++ % PERIODS_PER_CHECK == 0) {
            compareConfigurations(true);
        }
    }

    /** A process that can no longer play its part must not be counted on. */
    private void fail(Exception e) {
        if (!closed) {
            LOG.error(
                    "{} has failed: {}",
                    isActive ? "the active process" : "the standby",
                    e.getMessage(),
                    e instanceof IOException ? null : e);
            host.exit(1);
        }
    }

    private void compareConfigurations(boolean mayReload) {
        int theirs = files.configuration().orElse(othersConfiguration);
        if (theirs != othersConfiguration && theirs != digest.get() && mayReload) {
            host.reload();
        }
        if (theirs != othersConfiguration && theirs != digest.get()) {
            LOG.warn(
                    "the active process has another configuration; a takeover ends the calls that this one cannot carry");
        }
        othersConfiguration = theirs;
    }

    private void takeOver() throws IOException {
        long start = System.nanoTime();
        if (node != null) {
            node.hold();
        }
        journal.resume();
        long now = System.currentTimeMillis();
        Optional<List<LineSnapshot>> lines = files.read()
                .filter(content -> Math.abs(now - content.millis()) < SNAPSHOT_LIFETIME_MILLIS)
                .map(SnapshotFiles.Content::lines);
        gateway.resume(lines.orElse(List.of()), now);
        List<String> failures = loops.open();
        long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
        waiters.close();
        isActive = true;
        if (!failures.isEmpty()) {
            LOG.error("{} ports of calls stay closed, the first as: {}", failures.size(), failures.get(0));
        }
        if (hasStoodBy) {
            LOG.atLevel(lines.isEmpty() ? Level.WARN : Level.INFO)
                    .log(
                            "has taken over in {} ms{}",
                            millis,
                            lines.isEmpty() ? ", but without a sound snapshot: tunnels and streams start anew" : "");
        }
        gateway.calls().keepRecords(true);
        journal.keep(node == null ? 0 : node.clockLead());
        if (node != null) {
            node.replicate();
        }
        host.serve(journal);
    }

    public boolean isActive() {
        return isActive;
    }

    /** Tells whether it is active, or has what it needs to take over. */
    public boolean isReady() {
        return isActive || hasStoodBy;
    }

    /** Returns how many warm processes wait for this one. */
    public int standbys() {
        return active.standbys();
    }

    /** Ends the process if a standby waits, on this node for choice. It comes between two commands, and the media runs until the very end. */
    public void handOver() throws InterruptedException {
        if (isActive && !waiters.others().isEmpty()) {
            synchronized (gateway) {
                LOG.info("handing {} calls over to the standby", gateway.calls().transientCalls());
                active.save();
                host.exit(0);
            }
        } else if (isActive && node != null && node.canHandOver()) {
            synchronized (gateway) {
                LOG.info(
                        "handing {} calls over to the other node",
                        gateway.calls().transientCalls());
                long since = System.nanoTime();
                active.save();
                node.handOver(since);
            }
        }
    }

    /** Stops waiting or saving. The lock is kept until {@link #close}. */
    public void stop() {
        closed = true;
        waiters.close();
        thread.interrupt();
        try {
            thread.join(TimeUnit.SECONDS.toMillis(5));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        if (node != null) {
            node.close();
        }
        journal.close();
    }
}
