package org.traugw.gateway.runtime.standby;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.LineSnapshot;

/** What the active process does for its standbys: it keeps snapshots of its lines ready, and ends itself if a loop is stuck. */
final class ActiveRole {
    private static final Logger LOG = LoggerFactory.getLogger(ActiveRole.class);

    /** 400 ms, counted in slices, so that a pause of the whole process is not held against a loop. */
    private static final int STUCK_SLICES = 8;

    private static final long SLICE_MILLIS = 50;

    private final Gateway gateway;
    private final Waiters waiters;
    private final SnapshotFiles files;
    private final IntSupplier configuration;
    private final IntConsumer exit;
    private final @Nullable PairedNode node;
    private volatile int standbys;

    ActiveRole(
            Gateway gateway,
            Waiters waiters,
            SnapshotFiles files,
            IntSupplier configuration,
            @Nullable PairedNode node,
            IntConsumer exit) {
        this.node = node;
        this.gateway = gateway;
        this.waiters = waiters;
        this.files = files;
        this.configuration = configuration;
        this.exit = exit;
    }

    /** Call it several times a second. */
    synchronized void save() throws InterruptedException {
        int now = waiters.others().size() + (node != null && node.hasStandby() ? 1 : 0);
        if (now != standbys) {
            LOG.atLevel(now == 0 ? Level.WARN : Level.INFO).log("standbys waiting: {}", now);
            standbys = now;
        }
        List<LineSnapshot> lines = new ArrayList<>();
        for (Supplier<Future<LineSnapshot>> line : gateway.snapshots()) {
            try {
                lines.add(await(line.get()));
            } catch (ExecutionException e) {
                InternalErrors.report("the snapshot of a line", e);
            }
        }
        SnapshotFiles.Content content =
                new SnapshotFiles.Content(System.currentTimeMillis(), configuration.getAsInt(), lines);
        if (node != null) {
            node.send(content);
        }
        files.write(content);
    }

    private LineSnapshot await(Future<LineSnapshot> snapshot) throws InterruptedException, ExecutionException {
        for (int slices = 1; ; slices = Math.min(slices + 1, STUCK_SLICES)) {
            try {
                return snapshot.get(SLICE_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (slices == STUCK_SLICES) {
                    giveWay();
                }
            }
        }
    }

    private void giveWay() {
        if (waiters.others().isEmpty()) {
            if (node == null || !node.hasStandby()) {
                return;
            }
            node.giveUp();
        }
        LOG.error("a media loop has stood still for 400 ms; ending, so that the standby takes over");
        exit.accept(1);
    }

    int standbys() {
        return standbys;
    }
}
