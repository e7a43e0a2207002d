package org.traugw.gateway.runtime.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.testing.Metrics;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;
import org.traugw.metrics.GatewayMetrics;

class HistoryFileTest {
    private static final String ENDPOINT = "ds/e1-1/s-2/su16-0";
    private static final String NAME = "Z\u00fcrich \"north\" <b>";
    private static final HistoryQuery ALL = new HistoryQuery(List.of(), null, null, null, null, false, 5000);

    @TempDir
    Path folder;

    private int transaction;

    private Path file() {
        return folder.resolve("calls.jsonl");
    }

    private static String config(Path file, int calls) {
        return Rig.CLEARMODE.replace("line: 1,", "line: 1, name: '" + NAME + "',")
                + "mgcp:\nhistory: {calls: %d, file: '%s'}\n".formatted(calls, file);
    }

    /** Starts as the server does, or as a standby does that takes over. */
    private static Rig start(Path file, int calls) {
        Rig rig = new Rig(config(file, calls));
        rig.gateway.calls().keepRecords(true);
        return rig;
    }

    private String makeCall(Rig rig) {
        String id = Mgcp.id(rig.ask(Mgcp.crcx(++transaction, ENDPOINT, Rig.MGW, "3")));
        assertThat(rig.ask(Mgcp.dlcx(++transaction, ENDPOINT, id))).startsWith("250");
        return id;
    }

    private static List<CallRecord> records(Rig rig) {
        return rig.gateway.history().search(ALL);
    }

    private static List<String> idsIn(Path file) throws IOException {
        List<String> ids = new ArrayList<>();
        for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
            ids.add(new ObjectMapper().readTree(line).path("id").asText());
        }
        return ids;
    }

    @Test
    void theNextProcessFindsTheLastRecordsAsTheyWere() throws IOException {
        List<CallRecord> before;
        try (Rig rig = start(file(), 200)) {
            for (int i = 0; i < 300; i++) {
                makeCall(rig);
            }
            before = records(rig);
        }
        assertThat(before).hasSize(200).allMatch(record -> NAME.equals(record.lineName()));
        assertThat(idsIn(file())).hasSize(300);

        try (Rig next = start(file(), 200)) {
            String newest = makeCall(next);
            await().until(() -> records(next).size() == 200);

            assertThat(records(next).get(0).id()).isEqualTo(newest);
            assertThat(records(next).subList(1, 200)).isEqualTo(before.subList(0, 199));
        }
    }

    @Test
    void aWaitingStandbyRecordsNothingAndFindsTheActiveOnesRecordsWhenItTakesOver() throws IOException {
        try (Rig standby = new Rig(config(file(), 10))) {
            standby.gateway.calls().keepRecords(false);
            String id;
            try (Rig active = start(file(), 10)) {
                id = makeCall(active);
                makeCall(standby);
            }
            standby.gateway.calls().keepRecords(true);
            await().until(() -> !records(standby).isEmpty());

            assertThat(records(standby)).extracting(CallRecord::id).containsExactly(id);
            assertThat(idsIn(file())).containsExactly(id);
        }
    }

    @Test
    void itMayBeMovedAwayOrTruncatedAndAReloadMayNameAnother() throws IOException {
        try (Rig rig = start(file(), 10)) {
            String first = makeCall(rig);
            await().until(() -> idsIn(file()).equals(List.of(first)));
            Path rotated = Files.move(file(), folder.resolve("calls.jsonl.1"));
            String second = makeCall(rig);
            await().until(() -> idsIn(file()).equals(List.of(second)));
            Files.write(file(), new byte[0]);
            String third = makeCall(rig);
            await().until(() -> idsIn(file()).equals(List.of(third)));
            Path other = folder.resolve("other.jsonl");
            rig.gateway.apply(ConfigFile.parse(config(other, 2)));
            String fourth = makeCall(rig);
            await().until(() -> idsIn(other).equals(List.of(fourth)));

            assertThat(idsIn(rotated)).containsExactly(first);
            assertThat(records(rig)).extracting(CallRecord::id).containsExactly(fourth, third);
        }
    }

    @Test
    void linesThatHoldNoRecordArePassedOverAndATornOneSpoilsNoOther() throws IOException {
        String first;
        try (Rig rig = start(file(), 10)) {
            first = makeCall(rig);
        }
        String sound = Files.readString(file());
        String others = String.join(
                "\n",
                "",
                "null",
                "[]",
                "{}",
                "{\"id\": \"1\"}",
                "\u00ff\0",
                "x".repeat(100_000),
                sound.replaceFirst("\"ended\":\"", "$0x"),
                sound.replace("\"endpoints\":[", "\"endpoints\":[null,"),
                sound.replace(first, "LATER")
                        .replaceFirst("\\{", "{\"new-field\":1,")
                        .replace("\n", "\r\n"),
                sound.substring(0, 200));
        Files.writeString(file(), others, StandardCharsets.ISO_8859_1, StandardOpenOption.APPEND);
        String second;
        try (Rig rig = start(file(), 10)) {
            second = makeCall(rig);
        }

        assertThat(HistoryFile.readLast(file(), 10))
                .extracting(entry -> entry.record().id())
                .containsExactly(second, "LATER", first);
    }

    @Test
    void aFullDiskOrAMissingFolderIsCountedAndNamedAndCostsNothingElse() throws IOException {
        try (Logged log = new Logged(HistoryWriter.class);
                Rig rig = start(Outside.file("/dev/full"), 10)) {
            makeCall(rig);
            Path later = folder.resolve("later/calls.jsonl");
            rig.gateway.apply(ConfigFile.parse(config(later, 10)));
            makeCall(rig);
            await().until(() -> rig.metric("history_unwritten_records_total") == 2);
            Files.createDirectory(later.getParent());
            String third = makeCall(rig);
            await().until(() -> idsIn(later).equals(List.of(third)));

            assertThat(records(rig)).hasSize(3);
            assertThat(log.lines())
                    .satisfiesExactly(
                            line -> assertThat(line).contains("history.file lacks", "/dev/full"),
                            line -> assertThat(line).endsWith("calls.jsonl: no such file or directory"));
        }
    }

    @Test
    void aDiskThatHangsHoldsNoCallUpAndItsQueueIsBounded() throws IOException {
        CallRecord record;
        try (Rig rig = new Rig(Rig.CLEARMODE + "mgcp:\n")) {
            makeCall(rig);
            record = records(rig).get(0);
        }
        // Opening a pipe waits for its reader.
        Outside.run("mkfifo", file().toString());
        try (GatewayMetrics metrics = new GatewayMetrics();
                Logged log = new Logged(HistoryWriter.class)) {
            CallHistory history = new CallHistory(new Config.History(10, file()), metrics);
            for (int i = 0; i < 1 + HistoryWriter.QUEUE + 3; i++) {
                history.add(record);
            }

            assertThat(Metrics.sum(metrics.scrape(), "history_unwritten_records_total"))
                    .isEqualTo(3);
            assertThat(history.search(ALL)).hasSize(10);

            history.close();
            assertThat(log.lines()).last().asString().contains("the disk does not answer");
        }
    }
}
