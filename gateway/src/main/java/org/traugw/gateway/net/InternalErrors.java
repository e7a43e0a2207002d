package org.traugw.gateway.net;

import java.util.concurrent.atomic.AtomicLong;
import org.traugw.gateway.text.RateLimitedLog;

/** Logs and counts our own bugs and the JVM's errors, where they have been kept from harming other calls. */
public final class InternalErrors {
    private static final RateLimitedLog LOG = new RateLimitedLog(InternalErrors.class);

    private static final AtomicLong COUNT = new AtomicLong();

    private InternalErrors() {}

    public static void report(String where, Throwable cause) {
        COUNT.incrementAndGet();
        LOG.error("internal error in " + where, cause);
    }

    /** Returns how many the process has had. */
    public static long count() {
        return COUNT.get();
    }
}
