package org.traugw.gateway.net;

import org.traugw.gateway.text.RateLimitedLog;

/** Logs our own bugs, where they have been kept from harming other calls. */
public final class InternalErrors {
    private static final RateLimitedLog LOG = new RateLimitedLog(InternalErrors.class);

    private InternalErrors() {}

    public static void report(String where, Throwable cause) {
        LOG.error("internal error in " + where, cause);
    }
}
