package org.traugw.gateway.net;

/** The process's table of file descriptors. */
public final class Descriptors {
    /** Enough for 10,000 calls, at 256 kB of the kernel's memory. */
    private static final int RESERVED = 32_768;

    private static final int STANDARD_ERROR = 2;
    private static final int F_DUPFD = 0;

    private Descriptors() {}

    /**
     * Has the kernel grow the table now. It otherwise doubles it as sockets are opened, and each time holds the thread for a grace
     * period of RCU, which would be tens of milliseconds of a media loop or of a takeover.
     */
    public static void reserve() {
        if (NativeAccess.obstacle().isEmpty()) {
            Libc.close(Libc.fcntl(STANDARD_ERROR, F_DUPFD, Math.min(RESERVED, Libc.getdtablesize()) - 1));
        }
    }
}
