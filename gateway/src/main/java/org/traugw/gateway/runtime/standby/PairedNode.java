package org.traugw.gateway.runtime.standby;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.journal.JournalKeeper;

/**
 * The part that the holder of a state directory's lock plays in a pair of nodes. It follows the other node until the floating
 * address comes, and ends the process when that goes. keepalived alone decides where it is; the {@link Lease} only advises it.
 */
final class PairedNode implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PairedNode.class);

    private static final long WATCH_MILLIS = 10;
    private static final int WATCHES_PER_RENEWAL = 5;
    private static final long FOLLOW_PERIOD = TimeUnit.MILLISECONDS.toNanos(100);

    /** A crash moves the address after this long, if the other node is the only hope. */
    private static final long SHORT_LEASE_MILLIS = 300;

    /** Long enough for the next process on this node to get the lock. */
    private static final long LEASE_MILLIS = 1000;

    /** With no standby on the other node, a lapse could only lose calls that a restart on this one would resume. */
    private static final long LONG_LEASE_MILLIS = 10_000;

    private static final long RECEIPT_MILLIS = 500;
    private static final long MOVE_MILLIS = 2000;

    private final Config.Replication config;
    private final Path directory;
    private final Gateway gateway;

    private final BooleanSupplier hasLocalStandby;
    private final IntConsumer exit;
    private final PairAddresses addresses;
    private final FloatingAddress address;
    private final Lease lease;
    private final ReplicationSender sender;
    private final Thread guard = Standby.daemon("address", this::guard);
    private volatile boolean holding;
    private volatile boolean current;
    private volatile boolean yielding;
    private boolean keepalivedHeeds = true;
    private long clockLead;

    PairedNode(
            Config.Replication config,
            Path directory,
            Gateway gateway,
            JournalKeeper journal,
            BooleanSupplier hasLocalStandby,
            IntConsumer exit)
            throws IOException {
        this.config = config;
        this.directory = directory;
        this.gateway = gateway;

        this.hasLocalStandby = hasLocalStandby;
        this.exit = exit;
        addresses = PairAddresses.of(config);
        address = new FloatingAddress(config.address());
        sender = new ReplicationSender(config, addresses, journal::mirror);
        lease = new Lease(directory);
        SealedChannel.prepare();
    }

    boolean hasAddress() {
        return address.isHere();
    }

    /**
     * Stores the other node's stream until the address is here.
     *
     * @param follow builds the calls from what has been stored
     * @param caughtUp is run whenever that has made this process a standby that counts
     */
    void awaitAddress(Runnable follow, Runnable caughtUp) throws IOException, InterruptedException {
        if (hasAddress()) {
            return;
        }
        try (ReplicationReceiver receiver = listen()) {
            LOG.info("waiting for the address {}, or the journal of the node that has it", name());
            receiver.expire();
            guard.start();
            for (long followed = System.nanoTime(); !hasAddress(); ) {
                receiver.poll(WATCH_MILLIS);
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                } else if (receiver.owesReceipt() || System.nanoTime() - followed > 2 * FOLLOW_PERIOD) {
                    followed = System.nanoTime();
                    receiver.expire();
                    follow.run();
                    receiver.acknowledge();
                    if (receiver.isCurrent() && !current) {
                        caughtUp.run();
                    }
                    current = receiver.isCurrent();
                }
            }
            receiver.poll(0);
            receiver.expire();
            clockLead = receiver.clockLead();
        }
        LOG.info("the address {} has come to this node", name());
    }

    /** A process that ends lets go of its lock a moment before its port. */
    private ReplicationReceiver listen() throws IOException, InterruptedException {
        for (long waited = 0; ; waited += WATCH_MILLIS) {
            try {
                return new ReplicationReceiver(config, addresses, directory);
            } catch (IOException e) {
                if (waited >= LEASE_MILLIS) {
                    throw e;
                }
                Thread.sleep(WATCH_MILLIS);
            }
        }
    }

    /** Returns by how many milliseconds this node's clock is ahead of the one that has dated the journal. */
    long clockLead() {
        return clockLead;
    }

    /** From now on the process ends when the address leaves. Call it before a socket is bound. */
    void hold() {
        holding = true;
        if (guard.getState() == Thread.State.NEW) {
            guard.start();
        }
    }

    /** Starts streaming, once the journal is this process's own. */
    void replicate() {
        sender.start();
    }

    private void guard() {
        try {
            while (true) {
                renew();
                for (int i = 0; i < WATCHES_PER_RENEWAL; i++) {
                    // A standby has nothing to watch here, and wakes only to renew.
                    Thread.sleep(WATCH_MILLIS * (holding ? 1 : WATCHES_PER_RENEWAL));
                    if (!holding) {
                        break;
                    } else if (!hasAddress()) {
                        leave();
                    }
                }
            }
        } catch (InterruptedException e) {
            // It has been closed.
        } catch (RuntimeException e) {
            LOG.error("ending, as the address can no longer be watched", e);
            exit.accept(1);
        }
    }

    /** It withdraws its lease, which would otherwise attract the address to a node with no process. */
    private void leave() {
        boolean intended = yielding;
        giveUp();
        if (intended) {
            LOG.info("the address {} has left this node", name());
        } else {
            LOG.error("the address {} has left this node; ending, as the calls are the other node's now", name());
        }
        exit.accept(intended ? 0 : 1);
    }

    private synchronized void renew() {
        if (yielding) {
            lease.renew(Lease.Claim.NONE, LEASE_MILLIS);
        } else if (holding) {
            lease.renew(
                    gateway.hearsTunnels() ? Lease.Claim.FULL : Lease.Claim.WEAK,
                    !hasStandby()
                            ? LONG_LEASE_MILLIS
                            : hasLocalStandby.getAsBoolean() ? LEASE_MILLIS : SHORT_LEASE_MILLIS);
        } else {
            lease.renew(current ? Lease.Claim.FULL : Lease.Claim.WEAK, LEASE_MILLIS);
        }
    }

    void send(SnapshotFiles.Content snapshot) {
        sender.send(snapshot);
    }

    /** Tells whether the other node has a warm process that has caught up. */
    boolean hasStandby() {
        return sender.hasStandby();
    }

    /** Has keepalived move the address at once. */
    void giveUp() {
        yielding = true;
        renew();
    }

    /** Tells whether {@link #handOver} is worth trying. */
    boolean canHandOver() {
        return keepalivedHeeds && hasStandby();
    }

    /** Has the address moved, which ends the process, once the standby has a snapshot sent since a moment. It returns if that fails. */
    void handOver(long sinceNanos) throws InterruptedException {
        for (int waited = 0; !sender.hasAllUntil(sinceNanos); waited++) {
            if (waited == RECEIPT_MILLIS) {
                LOG.warn("the calls stay here for now, as the other node has not confirmed the last snapshot");
                return;
            }
            Thread.sleep(1);
        }
        giveUp();
        Thread.sleep(MOVE_MILLIS);
        LOG.error("the calls stay here, as the address has not moved; are keepalived and watch-lease running?");
        keepalivedHeeds = false;
        yielding = false;
    }

    private String name() {
        return NetUtil.toAddressString(config.address());
    }

    @Override
    public void close() {
        guard.interrupt();
        sender.close();
        try {
            guard.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        lease.close();
    }
}
