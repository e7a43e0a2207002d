package org.traugw.gateway.runtime.journal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.text.RateLimitedLog;
import org.traugw.metrics.GatewayMetrics;

/**
 * Keeps the calls that controllers have set up, for the next start. A record is a line of its own with its own version and
 * checksum, and is written twice, so that damage in one place loses nothing. Its writer is the controller's thread, never a
 * media loop.
 *
 * <pre>
 * CRC-32 of the JSON, in 8 hex digits | space | JSON | empty line
 * </pre>
 */
public final class Journal implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();
    private static final String NAME = "calls.journal";
    private static final int MAX_RECORD = 4096;
    private static final int MAX_CALLS = 1 << 15;

    /** So many records beyond twice the calls make it worth writing the file anew. */
    private static final int SLACK = 500;

    /** After so long, the sub-slots have other callers, whose speech must not go to the old calls' peers. */
    private static final Duration STALE = Duration.ofMinutes(5);

    private final Path file;
    private final Path next;
    private final FileChannel lock;
    private final Runnable failed;
    private final RateLimitedLog log = new RateLimitedLog(Journal.class);
    private final Map<String, CallInfo> calls = new LinkedHashMap<>();
    private @Nullable OutputStream out;
    private int records;

    /** Takes a directory for this process alone. */
    Journal(Path directory, GatewayMetrics metrics) throws IOException {
        file = directory.resolve(NAME);
        next = directory.resolve(NAME + ".new");
        failed = metrics.counter("journal.errors", "Records of the call journal that could not be written or read");
        try {
            Files.createDirectories(directory);
            lock = FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new IOException(
                    "state.directory: " + Inputs.failure(directory, e).getMessage(), e);
        }
        if (lock.tryLock() == null) {
            lock.close();
            throw new IOException("state.directory: another gateway is using " + directory);
        }
    }

    /** Tells whether calls may be waiting for a gateway that has this directory. */
    public static boolean hasCalls(Path directory) {
        return directory.resolve(NAME).toFile().length() > 0;
    }

    /** Returns the calls of the last run, on ports of the given address, the oldest change first. It never fails. */
    List<CallInfo> recover(InetAddress address) {
        Map<String, CallInfo> found = new LinkedHashMap<>();
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            Duration age = Duration.between(Files.getLastModifiedTime(file).toInstant(), Instant.now());
            for (byte[] line; (line = readLine(in)) != null && found.size() < MAX_CALLS; ) {
                replay(line, address, found);
            }
            if (age.compareTo(STALE) >= 0 && !found.isEmpty()) {
                LOG.warn(
                        "{} calls do not resume, as the gateway has been down for {} s", found.size(), age.toSeconds());
                return List.of();
            }
        } catch (NoSuchFileException e) {
            return List.of();
        } catch (IOException e) {
            LOG.warn(
                    "the call journal cannot be read: {}",
                    Inputs.failure(file, e).getMessage());
        }
        return List.copyOf(found.values());
    }

    private static byte @Nullable [] readLine(InputStream in) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        int octet = in.read();
        for (; octet >= 0 && octet != '\n'; octet = in.read()) {
            if (line.size() < MAX_RECORD) {
                line.write(octet);
            }
        }
        return octet < 0 && line.size() == 0 ? null : line.toByteArray();
    }

    private void replay(byte[] line, InetAddress address, Map<String, CallInfo> found) {
        String text = new String(line, StandardCharsets.UTF_8).strip();
        if (text.isEmpty()) {
            return;
        }
        try {
            String json = text.substring(text.indexOf(' ') + 1);
            if (!text.equals(sealed(json))) {
                throw new IllegalArgumentException("wrong checksum");
            }
            JournalRecord record = MAPPER.readValue(json, JournalRecord.class);
            CallInfo call = record.toCall(address);
            found.remove(record.id());
            if (call != null) {
                found.put(record.id(), call);
            }
        } catch (JsonProcessingException | RuntimeException e) {
            failed.run();
            log.warn(() -> "a record of " + file + " is skipped: " + Names.quote(String.valueOf(e.getMessage())));
        }
    }

    private static String sealed(String json) {
        CRC32 crc = new CRC32();
        crc.update(json.getBytes(StandardCharsets.UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue()) + " " + json;
    }

    /** Starts the file anew, with the calls that have resumed. */
    void start(Collection<CallInfo> resumed) {
        resumed.forEach(call -> calls.put(call.id(), call));
        rewrite();
    }

    void put(CallInfo call) {
        calls.put(call.id(), call);
        append(JournalRecord.of(call));
    }

    void end(String id) {
        calls.remove(id);
        append(JournalRecord.ended(id));
    }

    /** It is not forced to the disk: what the kernel has outlives the process, and calls do not outlive the machine. */
    private void append(JournalRecord record) {
        if (out == null || calls.isEmpty() || ++records > 2 * calls.size() + SLACK) {
            rewrite();
            return;
        }
        try {
            out.write(line(record));
        } catch (IOException e) {
            fail(e);
        }
    }

    private void rewrite() {
        try {
            closeFile();
            out = Files.newOutputStream(next);
            OutputStream buffered = new BufferedOutputStream(out);
            for (CallInfo call : calls.values()) {
                buffered.write(line(JournalRecord.of(call)));
            }
            buffered.flush();
            Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
            records = calls.size();
        } catch (IOException e) {
            fail(e);
        }
    }

    private static byte[] line(JournalRecord record) throws JsonProcessingException {
        return (sealed(MAPPER.writeValueAsString(record)) + "\n\n").repeat(2).getBytes(StandardCharsets.UTF_8);
    }

    /** Shows that the calls are still current, and repairs the file after a failure. Call it every second. */
    void tick() {
        if (out == null || !file.toFile().setLastModified(System.currentTimeMillis())) {
            rewrite();
        }
    }

    /** Calls go on without their journal. */
    private void fail(IOException e) {
        failed.run();
        log.warn(() ->
                "calls would not survive a restart: " + Inputs.failure(file, e).getMessage());
        closeFile();
        discard();
    }

    /**
     * A journal that has missed a record would revive an ended call, and send the next caller's speech to its peer. Neither
     * deleting nor emptying it needs space.
     */
    private void discard() {
        next.toFile().delete();
        if (!file.toFile().delete() && Files.isRegularFile(file)) {
            try {
                Files.write(file, new byte[0]);
            } catch (IOException e) {
                log.warn(() -> "the call journal is out of date and cannot be emptied; remove it before a restart: "
                        + Inputs.failure(file, e).getMessage());
            }
        }
    }

    private void closeFile() {
        OutputStream open = out;
        out = null;
        try (open) {
            records = 0;
        } catch (IOException e) {
            failed.run();
        }
    }

    @Override
    public void close() {
        closeFile();
        try {
            lock.close();
        } catch (IOException e) {
            failed.run();
        }
    }
}
