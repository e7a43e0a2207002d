package org.traugw.gateway.runtime.history;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The file of call records, in JSON Lines. It is opened for each record, so that it may be rotated or removed at any time. */
final class HistoryFile {
    /** The file is read backwards, so much at a time. No record is as long. */
    private static final int BLOCK = 64 * 1024;

    /** Several times a record's usual length. It ends the search in a long file that holds something else. */
    private static final long OCTETS_PER_RECORD = 8192;

    private static final JsonMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            // A later release may have written it.
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .build();

    private HistoryFile() {}

    /** Makes the file if there is none, which shows at the start whether it can be written. */
    static void create(Path file) throws IOException {
        write(file, "");
    }

    static void append(Path file, CallRecord record) throws IOException {
        write(file, (endsWithinLine(file) ? "\n" : "") + MAPPER.writeValueAsString(record) + "\n");
    }

    private static void write(Path file, String text) throws IOException {
        Files.writeString(file, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    /** A full disk or a crash may have cut a record short. It must not spoil the next. */
    private static boolean endsWithinLine(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            long length = in.length();
            in.seek(Math.max(0, length - 1));
            return length > 0 && in.read() != '\n';
        } catch (IOException e) {
            return false; // it has just been rotated, or may only be written
        }
    }

    /** Returns so many of the last records, newest first. Lines that hold none are passed over. */
    static List<CallHistory.Entry> readLast(Path file, int count) throws IOException {
        List<CallHistory.Entry> entries = new ArrayList<>();
        if (!Files.isRegularFile(file)) {
            return entries;
        }
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            long end = in.length();
            long limit = Math.max(0, end - BLOCK - count * OCTETS_PER_RECORD);
            while (end > limit && entries.size() < count) {
                long start = Math.max(0, end - BLOCK);
                byte[] block = new byte[(int) (end - start)];
                in.seek(start);
                in.readFully(block);
                // One character for each octet, so that lengths are offsets.
                String[] lines = new String(block, StandardCharsets.ISO_8859_1).split("\n", -1);
                // The first may have begun before the block, and is then read with the next.
                int first = start > 0 && lines.length > 1 ? 1 : 0;
                for (int i = lines.length - 1; i >= first && entries.size() < count; i--) {
                    parse(lines[i].getBytes(StandardCharsets.ISO_8859_1)).ifPresent(entries::add);
                }
                end = start + (first == 0 ? 0 : lines[0].length());
            }
        }
        return entries;
    }

    private static Optional<CallHistory.Entry> parse(byte[] line) {
        try {
            return Optional.ofNullable(MAPPER.readValue(line, CallRecord.class))
                    .filter(HistoryFile::isWhole)
                    .map(CallHistory.Entry::of);
        } catch (IOException | DateTimeException e) {
            return Optional.empty();
        }
    }

    /** Jackson leaves what a line lacks null, whatever the record says of it. */
    private static boolean isWhole(CallRecord record) {
        return Stream.of(
                        record.id(),
                        record.callId(),
                        record.endpoint(),
                        record.endpoints(),
                        record.started(),
                        record.ended(),
                        record.uplink(),
                        record.downlink(),
                        record.problems(),
                        record.verdict(),
                        record.counts())
                .allMatch(Objects::nonNull);
    }
}
