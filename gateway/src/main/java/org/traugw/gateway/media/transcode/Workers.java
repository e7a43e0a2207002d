package org.traugw.gateway.media.transcode;

import java.io.IOException;

/** Where transcoding runs. */
@FunctionalInterface
public interface Workers extends AutoCloseable {
    /** One thread, which runs jobs in their order. */
    @FunctionalInterface
    interface Worker {
        /** Takes a job without waiting, or returns false if it has too many. */
        boolean offer(Runnable job);
    }

    /** Gets ready for one more call, off the media loops. It fails if that call would have no worker. */
    default void prepare() throws IOException {}

    /** Returns the worker for a new call, without waiting. */
    Worker next();

    @Override
    default void close() {}
}
