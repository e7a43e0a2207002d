package org.traugw.gateway.runtime.standby;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.zip.CRC32;
import org.traugw.gateway.runtime.LineSnapshot;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.RateLimitedLog;

/**
 * The active process's latest snapshots of its lines. It writes two files in turn, each in place, so one is whole wherever it
 * is killed, and nothing makes the kernel wait for the disk.
 *
 * <pre>
 * version | length of the rest | CRC-32 of the rest | time | configuration's digest | lines, each: number | time | length | parts
 * </pre>
 */
final class SnapshotFiles {
    /** What one file holds. */
    record Content(long millis, int configuration, List<LineSnapshot> lines) {
        /** Returns the same on a clock that is so far ahead. */
        Content later(long lead) {
            return new Content(
                    millis + lead,
                    configuration,
                    lines.stream()
                            .map(line -> new LineSnapshot(line.line(), line.millis() + lead, line.parts()))
                            .toList());
        }
    }

    private static final int VERSION = 1;
    private static final int HEAD = 3 * Integer.BYTES;
    private static final int LINE_HEAD = 2 * Integer.BYTES + Long.BYTES;
    private static final int MAX_OCTETS = 64 << 20;

    private final List<Path> files;
    private final RateLimitedLog log = new RateLimitedLog(SnapshotFiles.class);
    private int turn;

    SnapshotFiles(Path directory) {
        files = List.of(directory.resolve("lines.0"), directory.resolve("lines.1"));
    }

    static ByteBuffer encode(Content content) {
        int parts = content.lines.stream()
                .mapToInt(line -> LINE_HEAD + line.parts().remaining())
                .sum();
        ByteBuffer out = ByteBuffer.allocate(HEAD + Long.BYTES + Integer.BYTES + parts);
        out.position(HEAD).putLong(content.millis).putInt(content.configuration);
        for (LineSnapshot line : content.lines) {
            out.putInt(line.line()).putLong(line.millis()).putInt(line.parts().remaining());
            out.put(line.parts().duplicate());
        }
        int length = out.position() - HEAD;
        return out.position(0)
                .putInt(VERSION)
                .putInt(length)
                .putInt(checksum(out.slice(HEAD, length)))
                .position(0);
    }

    /** Tells whether it could. */
    boolean write(Content content) {
        ByteBuffer out = encode(content);
        Path file = files.get(turn);
        turn = 1 - turn;
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            while (out.hasRemaining()) {
                channel.write(out);
            }
            return true;
        } catch (IOException e) {
            log.warn(() -> "after a takeover, tunnels and streams would start anew: "
                    + Inputs.failure(file, e).getMessage());
            return false;
        }
    }

    /** Returns the newer of the files that are whole. */
    Optional<Content> read() {
        return files.stream().flatMap(file -> read(file).stream()).max(Comparator.comparingLong(Content::millis));
    }

    /** Returns the digest of the writer's configuration. It reads no more than that, and so cannot check it. */
    OptionalInt configuration() {
        try (InputStream stream = Files.newInputStream(files.get(0))) {
            ByteBuffer head = ByteBuffer.wrap(stream.readNBytes(HEAD + Long.BYTES + Integer.BYTES));
            return head.getInt() == VERSION ? OptionalInt.of(head.getInt(HEAD + Long.BYTES)) : OptionalInt.empty();
        } catch (IOException | RuntimeException e) {
            return OptionalInt.empty();
        }
    }

    private static Optional<Content> read(Path file) {
        try (InputStream stream = Files.newInputStream(file)) {
            return decode(ByteBuffer.wrap(stream.readNBytes(MAX_OCTETS)));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Returns nothing unless the octets start with a whole snapshot. */
    static Optional<Content> decode(ByteBuffer octets) {
        try {
            int version = octets.getInt();
            int rest = octets.getInt();
            int checksum = octets.getInt();
            ByteBuffer in = octets.slice(octets.position(), rest);
            if (version != VERSION || checksum != checksum(in.duplicate())) {
                return Optional.empty();
            }
            long millis = in.getLong();
            int configuration = in.getInt();
            List<LineSnapshot> lines = new ArrayList<>();
            while (in.hasRemaining()) {
                int line = in.getInt();
                long taken = in.getLong();
                int length = in.getInt();
                lines.add(new LineSnapshot(line, taken, in.slice(in.position(), length)));
                in.position(in.position() + length);
            }
            return Optional.of(new Content(millis, configuration, lines));
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }

    private static int checksum(ByteBuffer octets) {
        CRC32 crc = new CRC32();
        crc.update(octets);
        return (int) crc.getValue();
    }
}
