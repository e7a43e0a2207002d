package org.traugw.gateway.config;

import java.util.Optional;
import org.traugw.gateway.text.InputException;

/**
 * Whether a configuration's lines fit the heap. Near its limit the collector takes all the CPU long before the JVM gives up, so
 * a gateway with too many would hang and not end.
 */
public final class HeapBudget {
    private static final long KIB = 1024;
    private static final long MIB = KIB * KIB;
    /** The process itself, its calls, and room for the collector to work in. */
    private static final long BASE = 24 * MIB;
    /** A line's metrics, and their text at a scrape. */
    private static final long PER_LINE = 200 * KIB;
    /** Each timeslot has twelve: four of 16 kbit/s and eight of 8. */
    private static final long PER_ENDPOINT = 4 * KIB + 256;

    /** A call's record in the history, with its counts and a problem. */
    private static final long PER_RECORD = 2 * KIB + 512;

    private HeapBudget() {}

    /** Returns why this JVM cannot run a configuration. */
    public static Optional<String> obstacle(Config config) {
        return obstacle(config, Runtime.getRuntime().maxMemory());
    }

    static Optional<String> obstacle(Config config, long heap) {
        long lines =
                config.tunnels().stream().map(TunnelConfig::line).distinct().count();
        long endpoints = config.tunnels().stream()
                .mapToLong(tunnel -> (long) tunnel.trafficTimeslots().size()
                        * tunnel.endpoints(1).size())
                .sum();
        long history = config.history().calls() * PER_RECORD;
        long needed = BASE + lines * PER_LINE + endpoints * PER_ENDPOINT + history;
        if (needed <= heap) {
            return Optional.empty();
        }
        String cause = history > needed / 2
                ? "history.calls: " + config.history().calls() + " records"
                : "tunnels: " + lines + " lines";
        return Optional.of("%s need a heap of %d MB, and it has %d; use fewer, or start with -Xmx%dm in JAVA_OPTS"
                .formatted(cause, needed / MIB + 1, heap / MIB, needed * 5 / 4 / MIB));
    }

    /** Throws an {@link InputException} unless this JVM can run a configuration. */
    public static void require(Config config) {
        obstacle(config).ifPresent(why -> {
            throw new InputException(why);
        });
    }
}
