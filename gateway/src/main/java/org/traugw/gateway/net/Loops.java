package org.traugw.gateway.net;

import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;

/** How other threads reach into an event loop, whose state has no locks. */
public final class Loops {
    private Loops() {}

    /** Runs a task on a loop and waits for its result. Never call this from one media loop for another. */
    public static <T> T call(Loop loop, Callable<T> task) throws IOException {
        try {
            if (loop.executor().inEventLoop()) {
                return task.call();
            }
            Future<T> result = loop.executor().submit(task);
            return result.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        } catch (Exception e) {
            Throwable cause = e instanceof ExecutionException ? e.getCause() : e;
            if (cause instanceof IOException failure) {
                throw failure;
            }
            throw cause instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(cause);
        }
    }

    /** As {@link #call}, for a task that does no I/O. */
    public static <T> T get(Loop loop, Callable<T> task) {
        try {
            return call(loop, task);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a task again and again, with a pause between. An executor would drop it for good at its first failure. */
    public static Future<?> repeat(Loop loop, long pauseMillis, String name, Runnable task) {
        Runnable guarded = () -> {
            try {
                task.run();
            } catch (Throwable e) {
                InternalErrors.report(name, e);
            }
        };
        return loop.executor().scheduleWithFixedDelay(guarded, pauseMillis, pauseMillis, TimeUnit.MILLISECONDS);
    }

    public static void run(Loop loop, Runnable task) {
        get(loop, () -> {
            task.run();
            return true;
        });
    }
}
