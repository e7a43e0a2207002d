package org.traugw.gateway.cli;

import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.net.Priority;
import org.traugw.gateway.tools.load.FirstUse;
import org.traugw.gateway.tools.load.Rehearsal;

/** Decides when the process rehearses, and for how long, so that real calls meet compiled code. */
final class WarmUp implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);

    /** With fewer, even the interpreter keeps up. */
    private static final int BUSY_TIMESLOTS = 16;

    private final Config config;

    private @Nullable Rehearsal beside;
    private volatile boolean closed;

    WarmUp(Config config) {
        this.config = config;
    }

    /** A standby has the time to warm up fully, unless it is needed or told to stop meanwhile. */
    void beforeStandingBy(BooleanSupplier stop) throws IOException, InterruptedException {
        LOG.info("warming up, to stand by");
        // Warming up takes seconds of a core, which the active process may need. The compilers keep their low priority
        // after a takeover, when the calls come first.
        Priority.idleCompilers();
        useFirstAtLowPriority();
        try {
            rehearse(isBusy() ? Integer.MAX_VALUE : 1, stop)
                    .outcome()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            LOG.warn("a takeover will be slow, as the rehearsal has failed: {}", String.valueOf(e.getCause()));
        }
    }

    private void useFirstAtLowPriority() throws IOException, InterruptedException {
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            Priority.idleThisThread();
            FirstUse.run(config);
            return true;
        });
        new Thread(task, "first-use").start();
        try {
            task.get();
        } catch (ExecutionException e) {
            throw new IOException(e.getCause() == null ? null : e.getCause().getMessage(), e);
        }
    }

    /** A process that already serves rehearses beside that until its first call comes, which then does the warming. */
    void beside(Server server) {
        if (isBusy() && !server.hasCalls()) {
            beside = rehearse(Integer.MAX_VALUE, server::hasCalls);
            beside.outcome().whenComplete((frames, failure) -> {
                if (failure != null) {
                    LOG.info(
                            "the first calls will meet cold code, as the rehearsal has failed: {}", failure.toString());
                } else if (!closed && !server.hasCalls()) {
                    // What is left to compile is rare, and can wait for the loops.
                    Priority.idleCompilers();
                    LOG.info("warmed up");
                }
            });
        }
    }

    private Rehearsal rehearse(int rounds, BooleanSupplier stop) {
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        CompilerWatch compiler = new CompilerWatch(
                ManagementFactory.getRuntimeMXBean()::getUptime,
                jit != null && jit.isCompilationTimeMonitoringSupported() ? jit::getTotalCompilationTime : () -> 0);
        return new Rehearsal(
                config.process().ioUring(),
                config.rtp().multiplex() != null,
                rounds,
                () -> compiler.isDone() || stop.getAsBoolean());
    }

    private boolean isBusy() {
        return config.tunnels().stream()
                        .mapToInt(tunnel -> tunnel.bts().timeslots().size())
                        .sum()
                >= BUSY_TIMESLOTS;
    }

    @Override
    public void close() {
        closed = true;
        if (beside != null) {
            beside.close();
        }
    }
}
