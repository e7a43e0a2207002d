package org.traugw.gateway.runtime.standby;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.RateLimitedLog;

/**
 * The file from which {@code watch-lease} tells keepalived whether this node may have the address. It is one line of a fixed
 * length, written in place, so that a disk which fills up does not stop its renewal.
 */
final class Lease implements AutoCloseable {
    /** How much a node deserves the address. The weight is added to its priority in VRRP. */
    enum Claim {
        /** It hears its tunnels, or stands by with the active node's calls. */
        FULL(0),
        /** It loses to a node with a better claim when two masters meet, or two backups stand for election. */
        WEAK(-100),
        /** It gives the address up. */
        NONE(-254);

        private final int weight;

        Claim(int weight) {
            this.weight = weight;
        }
    }

    private static final int LENGTH = 39;

    private final Path path;
    private final RandomAccessFile file;
    private final RateLimitedLog log = new RateLimitedLog(Lease.class);

    Lease(Path directory) throws IOException {
        path = directory.resolve("lease");
        file = new RandomAccessFile(path.toFile(), "rw");
    }

    /** Only the process that has the directory's lock may call it. */
    void renew(Claim claim, long millis) {
        String line = System.nanoTime() + " " + millis + " " + claim.weight;
        try {
            file.seek(0);
            file.write((line + " ".repeat(LENGTH - line.length()) + "\n").getBytes(StandardCharsets.US_ASCII));
        } catch (IOException e) {
            log.warn(() -> "keepalived will keep the address from this node: "
                    + Inputs.failure(path, e).getMessage());
        }
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            InternalErrors.report("closing " + path, e);
        }
    }
}
