package org.traugw.gateway.media.transcode;

/** Where transcoding runs. */
@FunctionalInterface
public interface Workers extends AutoCloseable {
    /** One thread, which runs jobs in their order. */
    @FunctionalInterface
    interface Worker {
        /** Takes a job without waiting, or returns false if it has too many. */
        boolean offer(Runnable job);
    }

    /** Returns the worker for a new call. */
    Worker next();

    @Override
    default void close() {}
}
