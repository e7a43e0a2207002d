package org.traugw.gateway.runtime.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.traugw.gateway.text.Inputs;

/** Writes what another node's {@link JournalMirror} was given as this directory's journal. It needs the directory's lock. */
public final class JournalCopy {
    private final Path file;
    private final Path next;

    public JournalCopy(Path directory) {
        file = directory.resolve(Journal.NAME);
        next = directory.resolve(Journal.NAME + ".new");
    }

    public void replace(byte[] lines) throws IOException {
        try {
            Files.move(Files.write(next, lines), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    public void append(byte[] lines) throws IOException {
        try {
            Files.write(file, lines, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Notes the last moment at which the copy is known to have been true. */
    public void confirm(long millis) {
        file.toFile().setLastModified(millis);
    }

    /** Empties a journal that has not been confirmed since a moment, and tells whether that has dropped anything. */
    public boolean dropIfOlderThan(long millis) throws IOException {
        if (file.toFile().length() == 0 || file.toFile().lastModified() >= millis) {
            return false;
        }
        Files.write(file, new byte[0]);
        return true;
    }

    /** A copy that has missed a record would revive an ended call. */
    private IOException failure(IOException e) {
        next.toFile().delete();
        file.toFile().delete();
        return new IOException(Inputs.failure(file, e).getMessage(), e);
    }
}
