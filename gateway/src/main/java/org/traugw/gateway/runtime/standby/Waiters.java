package org.traugw.gateway.runtime.standby;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Inputs;

/**
 * The warm processes that wait for a state directory. Each holds a lock on a file of its own, whose name starts with the time
 * at which it became ready, so the kernel takes it off the list however it ends.
 */
final class Waiters implements AutoCloseable {
    private final Path folder;
    private String ownName = "";
    private @Nullable FileChannel own;
    private volatile boolean wereThere;

    Waiters(Path directory) {
        folder = directory.resolve("standbys");
    }

    /** Adds this process. Its file gets its name only when it is locked, or another would take it for a dead one's. */
    synchronized void join() throws IOException {
        String name = "%016d-%08x"
                .formatted(
                        System.currentTimeMillis(), ThreadLocalRandom.current().nextInt());
        try {
            Path draft = Files.createDirectories(folder).resolve("." + name);
            own = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            own.lock();
            ownName = name;
            Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new IOException(
                    "state.directory: " + Inputs.failure(folder, e).getMessage(), e);
        }
    }

    /** Returns the names of the other processes, and removes the files of those that have ended. */
    synchronized List<String> others() {
        List<String> others = Arrays.stream(
                        Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
                .filter(name -> !name.startsWith(".") && !name.equals(ownName) && isAlive(folder.resolve(name)))
                .toList();
        wereThere = !others.isEmpty();
        return others;
    }

    /** Tells whether {@link #others} found any the last time, and does not touch the disk. */
    boolean wereThere() {
        return wereThere;
    }

    /** Tells whether another has become ready since this one did. */
    synchronized boolean hasNewer() {
        return others().stream().anyMatch(name -> name.compareTo(ownName) > 0);
    }

    /** The lock that it tries is a shared one, so that two who look at once do not take each other for the owner. */
    private static boolean isAlive(Path file) {
        try (FileChannel channel = FileChannel.open(file)) {
            if (channel.tryLock(0, Long.MAX_VALUE, true) == null) {
                return true;
            }
            Files.deleteIfExists(file);
        } catch (IOException e) {
            // Another process has just removed it.
        }
        return false;
    }

    /** Takes this process off the list. */
    @Override
    public synchronized void close() {
        FileChannel open = own;
        own = null;
        try (open) {
            if (open != null) {
                Files.deleteIfExists(folder.resolve(ownName));
            }
        } catch (IOException e) {
            // Whoever looks next removes the file.
        }
    }
}
