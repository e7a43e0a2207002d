package org.traugw.gateway.net;

/** Ends the process without the JVM's own exit, which stops the loops and then waits 0.3 s with their ports still bound. */
public final class ProcessExit {
    private ProcessExit() {}

    public static void now(int status) {
        if (NativeAccess.obstacle().isEmpty()) {
            Libc._exit(status);
        }
        Runtime.getRuntime().halt(status);
    }
}
