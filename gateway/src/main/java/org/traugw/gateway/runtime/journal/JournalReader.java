package org.traugw.gateway.runtime.journal;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.text.RateLimitedLog;

/** Reads a journal, which another process may still be writing. It never fails: what cannot be read is logged and left out. */
final class JournalReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(JournalReader.class);
    private static final int MAX_RECORD = 4096;
    private static final int MAX_CALLS = 1 << 15;

    /** After so long, the sub-slots have other callers, whose speech must not go to the old calls' peers. */
    private static final Duration STALE = Duration.ofMinutes(5);

    private final Path file;
    private final InetAddress address;
    private final Runnable failed;
    private final RateLimitedLog log = new RateLimitedLog(JournalReader.class);
    private final Map<String, CallInfo> calls = new LinkedHashMap<>();
    private final Answers answers = new Answers();
    private final ByteBuffer block = ByteBuffer.allocate(1 << 15);
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private String lastLine = "";

    /** It stays open, so that no later file can have the same identity. */
    private @Nullable FileChannel in;

    private @Nullable Object identity;

    /** The calls will be on ports of the given address. */
    JournalReader(Path file, InetAddress address, Runnable failed) {
        this.file = file;
        this.address = address;
        this.failed = failed;
    }

    /** Reads the lines that have been finished since the last time, and tells whether there may be news. */
    boolean catchUp() {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            boolean news =
                    in == null || !Objects.equals(attributes.fileKey(), identity) || attributes.size() < in.position();
            if (news) {
                close();
                in = FileChannel.open(file);
                identity = attributes.fileKey();
            }
            while (Objects.requireNonNull(in).read(block.clear()) > 0) {
                news = true;
                split();
            }
            return news;
        } catch (NoSuchFileException e) {
            // A process that cannot write its journal removes it, since its calls are no longer all there or all true.
            if (!calls.isEmpty()) {
                log.warn(() ->
                        "the call journal is gone, as on a full disk; until it is back, a takeover ends the calls");
            }
        } catch (IOException e) {
            log.warn(() -> "the call journal cannot be read: "
                    + Inputs.failure(file, e).getMessage());
        }
        close();
        return true;
    }

    /** Reads the rest, once its writer has gone. */
    void finish() {
        catchUp();
        replay();
        Duration age =
                Duration.ofMillis(System.currentTimeMillis() - file.toFile().lastModified());
        if (age.compareTo(STALE) >= 0 && !calls.isEmpty()) {
            LOG.warn("{} calls do not resume, as the gateway has been down for {} s", calls.size(), age.toSeconds());
            calls.clear();
        }
    }

    private void split() {
        for (int i = 0; i < block.position(); i++) {
            if (block.get(i) == '\n') {
                replay();
            } else if (line.size() < MAX_RECORD) {
                line.write(block.get(i));
            }
        }
    }

    private void replay() {
        String text = line.toString(StandardCharsets.UTF_8).strip();
        line.reset();
        if (text.isEmpty() || text.equals(lastLine) || calls.size() >= MAX_CALLS) {
            return;
        }
        try {
            JournalRecord record = JournalLines.read(text);
            CallInfo call = record.toCall(address);
            if (record.answer() != null) {
                answers.add(record.answer());
            } else {
                calls.remove(record.id());
            }
            if (call != null) {
                calls.put(record.id(), call);
            }
            lastLine = text;
        } catch (JsonProcessingException | RuntimeException e) {
            failed.run();
            log.warn(() -> "a record of " + file + " is skipped: " + Names.quote(String.valueOf(e.getMessage())));
        }
    }

    /** Returns the calls by their ids, the oldest change first. */
    Map<String, CallInfo> calls() {
        return calls;
    }

    Answers answers() {
        return answers;
    }

    /** Forgets what it has read. */
    @Override
    public void close() {
        calls.clear();
        answers.clear();
        line.reset();
        lastLine = "";
        FileChannel open = in;
        in = null;
        try (open) {
            identity = null;
        } catch (IOException e) {
            failed.run();
        }
    }
}
