package org.traugw.gateway.runtime.journal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.RateLimitedLog;

/**
 * Writes the calls that controllers have set up, as {@link JournalLines}, for the next process. Its writer is the controller's
 * thread, never a media loop.
 */
public final class Journal implements AutoCloseable {
    static final String NAME = "calls.journal";

    /** So many records beyond twice the calls make it worth writing the file anew. */
    private static final int SLACK = 500;

    private final Path file;
    private final Path next;
    private final Runnable failed;
    private final RateLimitedLog log = new RateLimitedLog(Journal.class);
    private final Map<String, CallInfo> calls = new LinkedHashMap<>();
    private final Answers answers = new Answers();
    private final List<JournalRecord> unwritten = new ArrayList<>();
    private @Nullable OutputStream out;
    private @Nullable JournalMirror mirror;
    private int records;
    private int mirrored;

    /** It touches nothing until {@link #start}, by when this process must have the directory's lock. */
    Journal(Path directory, Runnable failed) {
        file = directory.resolve(NAME);
        next = directory.resolve(NAME + ".new");
        this.failed = failed;
    }

    /** Tells whether calls may be waiting for a gateway that has this directory. */
    public static boolean hasCalls(Path directory) {
        return directory.resolve(NAME).toFile().length() > 0;
    }

    /** Starts the file anew, with the calls that have resumed. */
    void start(Collection<CallInfo> resumed) {
        resumed.forEach(call -> calls.put(call.id(), call));
        rewrite();
    }

    void put(CallInfo call) {
        calls.put(call.id(), call);
        unwritten.add(JournalRecord.of(call));
    }

    void end(String id) {
        calls.remove(id);
        unwritten.add(JournalRecord.ended(id));
    }

    /** Adds the answer to what has changed since the last commit, if anything has. */
    void answer(Answer answer) {
        if (!unwritten.isEmpty()) {
            answers.add(answer);
            unwritten.add(JournalRecord.of(answer));
        }
    }

    Answers answers() {
        return answers;
    }

    /**
     * Writes the changes in one piece. They are not forced to the disk: what the kernel has outlives the process, and calls do
     * not outlive the machine.
     */
    void commit() {
        if (unwritten.isEmpty()) {
            return;
        }
        byte[] lines = lines(unwritten.stream());
        records += unwritten.size();
        mirrored += unwritten.size();
        unwritten.clear();
        if (isWorthRewriting(mirrored)) {
            refreshMirror();
        } else if (mirror != null) {
            mirror.append(lines);
        }
        if (out == null || calls.isEmpty() || isWorthRewriting(records)) {
            rewrite();
            return;
        }
        try {
            out.write(lines);
        } catch (IOException e) {
            fail(e);
        }
    }

    private boolean isWorthRewriting(int written) {
        return written > 2 * calls.size() + SLACK;
    }

    /** A mirror is served whatever becomes of the file. */
    void mirror(@Nullable JournalMirror next) {
        mirror = next;
        refreshMirror();
    }

    void refreshMirror() {
        mirrored = calls.size();
        if (mirror != null) {
            mirror.replace(whole());
        }
    }

    private byte[] whole() {
        return lines(Stream.concat(
                calls.values().stream().map(JournalRecord::of),
                answers.current().stream().map(JournalRecord::of)));
    }

    private static byte[] lines(Stream<JournalRecord> records) {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        records.forEach(record -> lines.writeBytes(JournalLines.write(record)));
        return lines.toByteArray();
    }

    void rewrite() {
        try {
            closeFile();
            out = Files.newOutputStream(next);
            out.write(whole());
            Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
            records = calls.size();
        } catch (IOException e) {
            fail(e);
        }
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
    }
}
