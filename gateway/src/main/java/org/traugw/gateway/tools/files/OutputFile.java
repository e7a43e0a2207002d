package org.traugw.gateway.tools.files;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Inputs;

/**
 * A user's output file, which is left as it is until {@link #commit}. The content waits in a draft and is then copied, not
 * renamed, so that the file keeps its permissions, its owner and its links. A device or a pipe has nothing to lose, and is
 * opened at once.
 */
public final class OutputFile implements Closeable {
    private final Path target;
    private final @Nullable OutputStream device;
    private @Nullable Path draft;

    /** Refuses a place that cannot be written before any work is done for it. */
    public OutputFile(Path target) {
        this.target = target;
        boolean exists = Files.exists(target);
        try {
            target.getFileSystem().provider().checkAccess(exists ? target : folder(target), AccessMode.WRITE);
        } catch (IOException e) {
            throw Inputs.failure(target, e);
        }
        device = exists && !Files.isRegularFile(target) ? open(target) : null;
    }

    /** Returns a stream for the content, which must be closed before the commit. */
    public OutputStream stream() {
        return new BufferedOutputStream(device == null ? open(draft()) : device);
    }

    /** Returns a file for the content, for a writer that has to seek. */
    public Path draft() {
        if (draft == null) {
            draft = createTemporary(target);
        }
        return draft;
    }

    /** Creates a file that only its owner can read, in the temporary folder or else beside another. */
    public static Path createTemporary(Path target) {
        Path file = createInAnyFolder(target);
        file.toFile().deleteOnExit();
        return file;
    }

    private static Path createInAnyFolder(Path target) {
        try {
            return Files.createTempFile("traugw", ".part");
        } catch (IOException noTemporaryFolder) {
            // A container with a read-only root may have none.
            try {
                return Files.createTempFile(folder(target), ".traugw", ".part");
            } catch (IOException e) {
                throw Inputs.failure(folder(target), e);
            }
        }
    }

    /** Puts the content in its place. */
    public void commit() throws IOException {
        if (draft != null) {
            try (OutputStream out = device == null ? open(target) : device) {
                Files.copy(draft, out);
            }
        }
    }

    /** Returns the folder in which a file would be created, which for a link is that of its target. */
    private static Path folder(Path file) {
        Path place = file.toAbsolutePath();
        // Linux follows 40 links at most, which also ends a loop.
        for (int links = 0; links < 40 && Files.isSymbolicLink(place); links++) {
            try {
                place = place.resolveSibling(Files.readSymbolicLink(place));
            } catch (IOException e) {
                throw Inputs.failure(file, e);
            }
        }
        return place.resolveSibling(".");
    }

    private static OutputStream open(Path file) {
        try {
            return Files.newOutputStream(file);
        } catch (IOException e) {
            throw Inputs.failure(file, e);
        }
    }

    @Override
    public void close() throws IOException {
        try (device) {
            if (draft != null) {
                Files.deleteIfExists(draft);
            }
        }
    }
}
