package org.traugw.gateway.text;

import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A log for what the network, or a bug on the media path, can make happen thousands of times a second. Thread-safe. */
public final class RateLimitedLog {
    private static final long INTERVAL = TimeUnit.SECONDS.toNanos(10);
    private static final int BURST = 5;

    private final Logger log;
    private long intervalStart = System.nanoTime();
    private long seen;

    public RateLimitedLog(Class<?> owner) {
        log = LoggerFactory.getLogger(owner);
    }

    public void info(Supplier<String> message) {
        String suffix = admit();
        if (suffix != null) {
            log.info("{}{}", message.get(), suffix);
        }
    }

    public void warn(Supplier<String> message) {
        String suffix = admit();
        if (suffix != null) {
            log.warn("{}{}", message.get(), suffix);
        }
    }

    public void error(String message, Throwable cause) {
        String suffix = admit();
        if (suffix != null) {
            log.error("{}{}", message, suffix, cause);
        }
    }

    /** Returns what to add to the message, or null if it is one too many. */
    private synchronized @Nullable String admit() {
        long now = System.nanoTime();
        if (now - intervalStart >= INTERVAL) {
            intervalStart = now;
            seen = 0;
        }
        seen++;
        return seen < BURST ? "" : seen == BURST ? " (more like this go unlogged for up to 10 s)" : null;
    }
}
