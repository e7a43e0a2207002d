package org.traugw.gateway.runtime.journal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.gateway.text.Inputs;

/** The lock of a state directory. Whoever has it is the active process, and the kernel frees it when that ends. */
public final class StateLock implements AutoCloseable {
    private final Path directory;
    private final FileChannel channel;
    private volatile @Nullable FileLock lock;

    public StateLock(Path directory) throws IOException {
        this.directory = directory;
        try {
            Files.createDirectories(directory);
            channel = FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new IOException(
                    "state.directory: " + Inputs.failure(directory, e).getMessage(), e);
        }
    }

    /** Takes a directory for this process alone, or fails. */
    public static StateLock take(Path directory) throws IOException {
        StateLock lock = new StateLock(directory);
        if (!lock.tryAcquire()) {
            lock.close();
            throw new IOException("state.directory: another gateway is using " + directory
                    + "; to wait for its end and take over, set state.standby");
        }
        return lock;
    }

    /** Tells whether another process is active. Never ask once this one has the lock: closing any descriptor would free it. */
    public static boolean isTaken(Path directory) {
        try (StateLock probe = new StateLock(directory)) {
            return !probe.tryAcquire();
        } catch (IOException e) {
            return false;
        }
    }

    public Path directory() {
        return directory;
    }

    public boolean tryAcquire() throws IOException {
        lock = channel.tryLock();
        return lock != null;
    }

    /** Waits for the lock. Closing ends the wait, with an exception. */
    public void acquire() throws IOException {
        lock = channel.lock();
    }

    public void release() throws IOException {
        Objects.requireNonNull(lock).release();
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            InternalErrors.report("the lock of " + directory, e);
        }
    }
}
