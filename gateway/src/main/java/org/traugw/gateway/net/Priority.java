package org.traugw.gateway.net;

import com.sun.jna.Memory;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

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
            background(THIS_THREAD);
        }
    }

    /** Has the threads of the Shenandoah collector, which work beside the loops, give way to them too. */
    public static void backgroundCollector() {
        threadsNamed("Shenandoah").forEach(Priority::background);
    }

    private static void background(int thread) {
        Libc.setpriority(PRIO_PROCESS, thread, Libc.getpriority(PRIO_PROCESS, thread) + BACKGROUND_NICE);
    }

    /** Has this thread run only on a core that is idle. */
    public static void idleThisThread() {
        if (NativeAccess.obstacle().isEmpty()) {
            idle(THIS_THREAD);
        }
    }

    /** Has HotSpot's compiler threads run only on a core that is idle. Linux cuts their names to 15 characters. */
    public static void idleCompilers() {
        threadsNamed("CompilerThre").forEach(Priority::idle);
    }

    private static void idle(int thread) {
        Libc.sched_setscheduler(thread, SCHED_IDLE, new int[1]);
    }

    private static IntStream threadsNamed(String part) {
        File[] threads = new File("/proc/self/task").listFiles();
        if (threads == null || NativeAccess.obstacle().isPresent()) {
            return IntStream.empty();
        }
        return Arrays.stream(threads)
                .filter(thread -> name(thread).contains(part))
                .mapToInt(thread -> Integer.parseInt(thread.getName()));
    }

    private static String name(File thread) {
        try {
            return Files.readString(thread.toPath().resolve("comm"));
        } catch (IOException e) {
            return ""; // it has ended
        }
    }
}
