package org.traugw.gateway.runtime.history;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.RateLimitedLog;
import org.traugw.metrics.GatewayMetrics;

/** Works on the {@link HistoryFile} on a thread of its own, so that a slow or failing disk costs records and never calls. */
final class HistoryWriter implements AutoCloseable {
    /** Room for all the calls of a gateway to end at once. */
    static final int QUEUE = 8192;

    private static final int CLOSING_SECONDS = 3;

    private final RateLimitedLog log = new RateLimitedLog(HistoryWriter.class);
    private final Runnable unwritten;

    /** Its thread starts with the first task. */
    private final ThreadPoolExecutor executor = new ThreadPoolExecutor(
            1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(QUEUE), new DefaultThreadFactory("history", true));

    HistoryWriter(GatewayMetrics metrics) {
        unwritten = metrics.counter("history.unwritten.records", "Call records that did not reach history.file");
    }

    void append(Path file, CallRecord record) {
        try {
            executor.execute(() -> {
                try {
                    HistoryFile.append(file, record);
                } catch (IOException e) {
                    lose(record, String.valueOf(Inputs.failure(file, e).getMessage()));
                }
            });
        } catch (RejectedExecutionException e) {
            lose(record, file + ": it does not take the records as fast as they come");
        }
    }

    private void lose(CallRecord record, String why) {
        unwritten.run();
        log.warn(() -> "history.file lacks the record of call " + record.id() + ": " + why);
    }

    /** Hands over the file's last records, newest first, as they are before any that is appended later. */
    void read(Path file, int count, Consumer<List<CallHistory.Entry>> taker) {
        executor.execute(() -> {
            try {
                taker.accept(HistoryFile.readLast(file, count));
                HistoryFile.create(file);
            } catch (IOException e) {
                log.warn(() -> "history.file cannot be used: "
                        + Inputs.failure(file, e).getMessage());
            }
        });
    }

    @Override
    public void close() {
        executor.shutdown();
        try {
            if (!executor.awaitTermination(CLOSING_SECONDS, TimeUnit.SECONDS)) {
                int waiting = executor.shutdownNow().size() + 1;
                log.warn(() -> "history.file lacks the last " + waiting + " records: the disk does not answer");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
