package org.traugw.gateway.net;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;

/** The scheduler's priority of a thread, which on Linux Java's own setting does not reach. */
public final class Priority {
    /**
     * Unlike a high nice value, this policy has Linux count the processor as idle when it places a thread that wakes up. Otherwise it
     * puts two media loops on one processor while a compiler has the other.
     */
    private static final int SCHED_IDLE = 5;

    private Priority() {}

    /** There is no way back without privileges. Where the C library cannot be called, nothing changes. */
    public static void lowerThisThread() {
        if (NativeAccess.obstacle().isEmpty()) {
            lower(0);
        }
    }

    /** Lowers HotSpot's compiler threads for good, and with them those that they will start. */
    public static void lowerCompilers() {
        File[] threads = new File("/proc/self/task").listFiles();
        if (threads != null && NativeAccess.obstacle().isEmpty()) {
            Arrays.stream(threads)
                    .filter(Priority::isCompiler)
                    .forEach(thread -> lower(Integer.parseInt(thread.getName())));
        }
    }

    private static void lower(int thread) {
        Libc.sched_setscheduler(thread, SCHED_IDLE, new int[1]);
    }

    private static boolean isCompiler(File thread) {
        try {
            return Files.readString(thread.toPath().resolve("comm")).contains("CompilerThre");
        } catch (IOException e) {
            return false; // it has ended
        }
    }
}
