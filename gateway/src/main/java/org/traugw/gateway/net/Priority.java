package org.traugw.gateway.net;

import com.sun.jna.Memory;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;

/**
 * The scheduler's priority of a thread, which on Linux Java's own setting does not reach. A thread passes it on to those that it
 * starts, and cannot raise it again without privileges. Where the C library cannot be called, nothing changes.
 */
public final class Priority {
    /**
     * Unlike a high nice value, this policy has Linux count the processor as idle when it places a thread that wakes up. Otherwise it
     * puts two media loops on one processor while a compiler has the other.
     */
    private static final int SCHED_IDLE = 5;

    /** Beside a busy loop, such a thread still gets a tenth of the core, so a lock that it holds is soon free. */
    private static final int BACKGROUND_NICE = 10;

    private static final int PRIO_PROCESS = 0;
    private static final int THIS_THREAD = 0;

    private static final Map<String, Integer> SCHED_SETATTR = Map.of("x86-64", 314, "aarch64", 274);
    private static final int SCHED_FLAG_KEEP_POLICY = 8;
    private static final long SHORT_SLICE_NANOS = 500_000;

    // struct sched_attr
    private static final int ATTR = 48;
    private static final int FLAGS = 8;
    private static final int NICE = 16;
    private static final int RUNTIME = 24;

    private Priority() {}

    /** Asks for short time slices, with which from Linux 6.12 on a thread that wakes up does not wait for another's to end. */
    static void hastenThisThread() {
        if (NativeAccess.obstacle().isEmpty() && SCHED_SETATTR.containsKey(Platform.ARCH)) {
            try (Memory attributes = new Memory(ATTR)) {
                attributes.clear();
                attributes.setInt(0, ATTR);
                attributes.setLong(FLAGS, SCHED_FLAG_KEEP_POLICY);
                attributes.setInt(NICE, Libc.getpriority(PRIO_PROCESS, THIS_THREAD));
                attributes.setLong(RUNTIME, SHORT_SLICE_NANOS);
                Libc.syscall(
                        SCHED_SETATTR.get(Platform.ARCH), THIS_THREAD, Pointer.nativeValue(attributes), 0, 0, 0, 0);
            }
        }
    }

    /** Has this thread give way to the loops when they want the same core. */
    public static void backgroundThisThread() {
        if (NativeAccess.obstacle().isEmpty()) {
            Libc.setpriority(PRIO_PROCESS, THIS_THREAD, Libc.getpriority(PRIO_PROCESS, THIS_THREAD) + BACKGROUND_NICE);
        }
    }

    /** Has this thread run only on a core that is idle. */
    public static void idleThisThread() {
        if (NativeAccess.obstacle().isEmpty()) {
            idle(THIS_THREAD);
        }
    }

    /** Has HotSpot's compiler threads run only on a core that is idle. Linux cuts their names to 15 characters. */
    public static void idleCompilers() {
        File[] threads = new File("/proc/self/task").listFiles();
        if (threads != null && NativeAccess.obstacle().isEmpty()) {
            Arrays.stream(threads)
                    .filter(Priority::isCompiler)
                    .forEach(thread -> idle(Integer.parseInt(thread.getName())));
        }
    }

    private static void idle(int thread) {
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
