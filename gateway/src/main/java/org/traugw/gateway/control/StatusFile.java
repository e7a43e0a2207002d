package org.traugw.gateway.control;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.RateLimitedLog;

/**
 * Tells probes of one process's state where HTTP cannot: a standby has no port, and shares its address with the active process.
 * The file holds {@code standby}, {@code active} or {@code draining}, and its time is renewed for as long as the loops work.
 */
public final class StatusFile implements AutoCloseable {
    private final Path file;
    private final RateLimitedLog log = new RateLimitedLog(StatusFile.class);
    private String written = "";

    /** Removes what an earlier process has left, and fails if the file cannot be made. */
    public StatusFile(Path file) throws IOException {
        this.file = file;
        try {
            Files.write(file, new byte[0]);
            Files.delete(file);
        } catch (IOException e) {
            throw Inputs.failure(file, e);
        }
    }

    /** Call it several times a second. */
    public void update(Server server) {
        if (!server.isAlive() || server.isCatchingUp()) {
            return;
        }
        String state = server.state();
        if (state.equals(written) && file.toFile().setLastModified(System.currentTimeMillis())) {
            return;
        }
        try {
            Path draft = Files.writeString(file.resolveSibling(file.getFileName() + ".new"), state + "\n");
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            written = state;
        } catch (IOException e) {
            log.warn(() -> "--status-file: " + Inputs.failure(file, e).getMessage());
        }
    }

    @Override
    public void close() {
        file.toFile().delete();
    }
}
