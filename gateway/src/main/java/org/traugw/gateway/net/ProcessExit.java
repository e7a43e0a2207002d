package org.traugw.gateway.net;

/** Ends the process without the JVM's own exit, which stops the loops and then waits 0.3 s with their ports still bound. */
public final class ProcessExit {
    private static final int CLOSE_RANGE = 436;
    private static final int FIRST_OWN_DESCRIPTOR = 3;

    private ProcessExit() {}

    public static void now(int status) {
        if (NativeAccess.obstacle().isEmpty()) {
            // The kernel frees a process's memory before its ports and locks, and a standby is waiting for those.
            Libc.syscall(CLOSE_RANGE, FIRST_OWN_DESCRIPTOR, Integer.MAX_VALUE, 0, 0, 0, 0);
            Libc._exit(status);
        }
        Runtime.getRuntime().halt(status);
    }
}
