package org.traugw.gateway.cli;

import java.lang.management.ManagementFactory;
import java.lang.management.RuntimeMXBean;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.tools.load.Rehearsal;

/** Decides when the process rehearses, and for how long, so that real calls meet compiled code. */
final class WarmUp implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);

    /** With fewer, even the interpreter keeps up. */
    private static final int BUSY_TIMESLOTS = 16;

    private static final int UNTIL_UPTIME_MILLIS = 14_000;

    private final Config config;
    private final RuntimeMXBean jvm = ManagementFactory.getRuntimeMXBean();
    private @Nullable Rehearsal beside;

    WarmUp(Config config) {
        this.config = config;
    }

    /** A standby has the time to warm up fully, unless it is needed or told to stop meanwhile. */
    void beforeStandingBy(BooleanSupplier stop) {
        LOG.info("warming up, to stand by");
        try {
            rehearse(isBusy() ? Integer.MAX_VALUE : 1, stop)
                    .outcome()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            LOG.warn("a takeover will be slow, as the rehearsal has failed: {}", String.valueOf(e.getCause()));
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
                } else if (isTimeUp()) {
                    LOG.info("warmed up");
                }
            });
        }
    }

    private Rehearsal rehearse(int takeovers, BooleanSupplier stop) {
        return new Rehearsal(config.process().ioUring(), takeovers, () -> isTimeUp() || stop.getAsBoolean());
    }

    private boolean isTimeUp() {
        return jvm.getUptime() > UNTIL_UPTIME_MILLIS;
    }

    private boolean isBusy() {
        return config.tunnels().stream()
                        .mapToInt(tunnel -> tunnel.bts().timeslots().size())
                        .sum()
                >= BUSY_TIMESLOTS;
    }

    @Override
    public void close() {
        if (beside != null) {
            beside.close();
        }
    }
}
