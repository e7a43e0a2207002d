package org.traugw.gateway.net;

import org.traugw.gateway.text.RareLog;

/** Logs our own bugs, where they have been kept from harming other calls. */
public final class Faults {
    private static final RareLog LOG = new RareLog(Faults.class);

    private Faults() {}

    public static void report(String where, Throwable cause) {
        LOG.error("internal error in " + where, cause);
    }
}
