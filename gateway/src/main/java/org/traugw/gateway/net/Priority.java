package org.traugw.gateway.net;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;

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

    /** Lowers HotSpot's compiler threads for good, and with them those that they will start. */
    public static void lowerCompilers() {
        File[] threads = new File("/proc/self/task").listFiles();
        if (threads != null && NativeAccess.obstacle().isEmpty()) {
            Arrays.stream(threads)
                    .filter(Priority::isCompiler)
                    .forEach(thread -> Libc.setpriority(PRIO_PROCESS, Integer.parseInt(thread.getName()), NICE));
        }
    }

    private static boolean isCompiler(File thread) {
        try {
            return Files.readString(thread.toPath().resolve("comm")).contains("CompilerThre");
        } catch (IOException e) {
            return false; // it has ended
        }
    }
}
