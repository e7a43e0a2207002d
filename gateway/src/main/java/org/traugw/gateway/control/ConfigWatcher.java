package org.traugw.gateway.control;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.WriterWatch;
import org.traugw.gateway.text.InputException;

/**
 * Reloads when the file has changed, if {@code reload-on-change} says so. It compares what the path leads to, and so also
 * sees a link being swapped, as Kubernetes does for a ConfigMap.
 *
 * <p>Half of a file may be valid, and would end the calls of the tunnels that it lacks. So a file must have stood still, with no
 * writer holding it open. One that was written in place and takes something away must stand still for longer.
 */
public final class ConfigWatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigWatcher.class);
    private static final long SETTLING = TimeUnit.SECONDS.toNanos(1);
    private static final long SETTLING_IN_PLACE = TimeUnit.SECONDS.toNanos(5);
    /** More than any configuration may have, in any encoding. */
    private static final int MAX_OCTETS = 16 << 20;

    /** The file as it was at one moment. Its identity is its inode. */
    private record Snapshot(Path realPath, @Nullable Object identity, ByteBuffer content) {
        boolean hasContentOf(@Nullable Snapshot other) {
            return other != null && content.equals(other.content);
        }
    }

    private final Path file;
    private @Nullable WriterWatch writers;
    /** The last one that was applied or refused. */
    private @Nullable Snapshot tried;

    private @Nullable Snapshot seen;
    private long seenSince;
    private long patience;

    /** Make it before the file is first loaded, so that no change can fall between. */
    public ConfigWatcher(Path file) {
        this.file = file;
        tried = read();
    }

    /** Looks at the file. Call it a few times a second. */
    public void poll(Server server, long now) {
        Snapshot current = server.reloader().running().process().reloadOnChange() ? read() : null;
        if (current == null) {
            seen = null;
            return;
        }
        writers = writers == null ? new WriterWatch() : writers;
        if (writers.isBeingWritten(current.realPath) || !current.hasContentOf(seen)) {
            seen = current;
            seenSince = now;
            patience = SETTLING;
        } else if (current.hasContentOf(tried)) {
            tried = current;
        } else if (now - seenSince >= patience) {
            reload(server.reloader(), current);
        }
    }

    private void reload(ConfigReloader reloader, Snapshot current) {
        Supplier<Config> source = load();
        if (!current.hasContentOf(read())) {
            return;
        }
        boolean inPlace = tried != null && Objects.equals(current.identity, tried.identity);
        if (inPlace && patience == SETTLING && takesSomethingAway(reloader, source)) {
            patience = SETTLING_IN_PLACE;
            return;
        }
        tried = current;
        LOG.info("{} has changed", file);
        try {
            reloader.reload(source);
        } catch (IOException | InputException e) {
            // The reloader has logged why, and the gateway runs on as it was.
        }
    }

    /** Loads the file now, and returns what gives the result or throws the failure. */
    private Supplier<Config> load() {
        try {
            Config config = ConfigFile.load(file);
            return () -> config;
        } catch (InputException e) {
            return () -> {
                throw e;
            };
        }
    }

    /** A file that fails is taken to be unfinished too. */
    private static boolean takesSomethingAway(ConfigReloader reloader, Supplier<Config> source) {
        try {
            Config next = source.get();
            return reloader.preview(source).callsEnded() > 0
                    || !reloader.running().tunnels().stream().allMatch(tunnel -> isKept(tunnel, next));
        } catch (IOException | InputException e) {
            return true;
        }
    }

    private static boolean isKept(TunnelConfig tunnel, Config next) {
        return next.tunnels().stream()
                .anyMatch(other -> other.isSameTunnel(tunnel)
                        && other.bts().timeslots().containsAll(tunnel.bts().timeslots()));
    }

    /** Returns null while there is no such file, as for a moment when an editor saves it; or if it is a pipe. */
    private @Nullable Snapshot read() {
        try {
            Path real = file.toRealPath();
            BasicFileAttributes attributes = Files.readAttributes(real, BasicFileAttributes.class);
            if (!attributes.isRegularFile()) {
                return null;
            }
            try (InputStream in = Files.newInputStream(real)) {
                return new Snapshot(real, attributes.fileKey(), ByteBuffer.wrap(in.readNBytes(MAX_OCTETS)));
            }
        } catch (IOException e) {
            return null;
        }
    }

    @Override
    public void close() {
        if (writers != null) {
            writers.close();
        }
    }
}
