package org.traugw.gateway.net;

/** The scheduler's priority of a thread, which on Linux Java's own setting does not reach. */
public final class Priority {
    private static final int PRIO_PROCESS = 0;
    private static final int NICE = 15;

    private Priority() {}

    /** There is no way back without privileges. Where the C library cannot be called, nothing changes. */
    public static void lowerThisThread() {
        if (NativeAccess.obstacle().isEmpty()) {
            Libc.setpriority(PRIO_PROCESS, 0, NICE);
        }
    }
}
