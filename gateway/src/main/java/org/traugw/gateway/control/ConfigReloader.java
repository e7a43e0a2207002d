package org.traugw.gateway.control;

import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigKeys;
import org.traugw.gateway.config.ConfigWarnings;
import org.traugw.gateway.config.HeapBudget;
import org.traugw.gateway.control.api.ReloadReport;
import org.traugw.gateway.runtime.Changes;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.text.InputException;
import org.traugw.metrics.GatewayMetrics;

/** Applies a configuration to the running gateway, as far as that can be done without a restart, and says what it did. */
final class ConfigReloader {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigReloader.class);

    private final Gateway gateway;
    private volatile @Nullable String failure;

    ConfigReloader(Gateway gateway, GatewayMetrics metrics) {
        this.gateway = gateway;
        metrics.gauge(
                "reload.failed", "1 if the last reload of the configuration failed", () -> failure == null ? 0 : 1);
    }

    /** Returns why the last reload failed, or null if it did not. */
    @Nullable
    String failure() {
        return failure;
    }

    Config running() {
        return gateway.config();
    }

    /** Says what {@link #reload} would do, or fails as that would. It leaves no trace. */
    synchronized ReloadReport preview(Supplier<Config> source) throws IOException {
        return run(source.get(), true);
    }

    /** Loads a configuration and applies it. If that fails, the running one stays in force. */
    synchronized ReloadReport reload(Supplier<Config> source) throws IOException {
        try {
            ReloadReport report = run(source.get(), false);
            failure = null;
            log(report);
            return report;
        } catch (IOException | InputException e) {
            failure = String.valueOf(e.getMessage());
            LOG.error("the running configuration stays, since the new one failed: {}", e.getMessage());
            throw e;
        }
    }

    private ReloadReport run(Config loaded, boolean dryRun) throws IOException {
        HeapBudget.require(loaded);
        List<String> waiting = ConfigKeys.needingRestart(running(), loaded);
        Config next = ConfigKeys.applicable(running(), loaded);
        boolean otherLevel = !next.process().log().equals(running().process().log());
        Changes changes = dryRun ? gateway.preview(next) : gateway.apply(next);
        // A level that was set over the API outlasts a reload that is about something else.
        if (otherLevel && !dryRun) {
            next.process().log().level().apply();
        }
        return new ReloadReport(
                dryRun, changes.descriptions(), changes.callsEnded(), waiting, ConfigWarnings.of(loaded));
    }

    private void log(ReloadReport report) {
        report.changes().forEach(change -> LOG.info("reload: {}", change));
        LOG.atLevel(report.callsEnded() > 0 ? Level.WARN : Level.INFO)
                .log(
                        "configuration reloaded: {}; changes {}, calls ended {}",
                        running().summary(),
                        report.changes().size(),
                        report.callsEnded());
        if (!report.needsRestart().isEmpty()) {
            LOG.warn("these changes need a restart: {}", String.join(", ", report.needsRestart()));
        }
        report.warnings().forEach(LOG::warn);
    }
}
