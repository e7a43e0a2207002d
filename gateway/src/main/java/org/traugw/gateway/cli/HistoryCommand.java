package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.text;
import static org.traugw.gateway.cli.ApiText.time;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "history", description = "Searches the records of a running gateway's ended calls, or shows one.")
final class HistoryCommand extends RemoteCommand {
    private static final int USUAL_LIMIT = 50;

    @Parameters(
            paramLabel = "CALL",
            arity = "0..1",
            description = "Shows a whole record: the newest with this id, BSC's call id or endpoint.")
    private @Nullable String record;

    @Option(names = "--line", paramLabel = "LINE", description = LINE_HELP)
    private @Nullable String line;

    @Option(names = "--call", paramLabel = "CALL", description = "Only with this id, BSC's call id or endpoint.")
    private @Nullable String call;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = "Only calls that lasted beyond this: 10m, 1h30m, 14:05, '2026-01-31 14:05', or ISO 8601.")
    private @Nullable String since;

    @Option(names = "--until", paramLabel = "TIME", description = "Only calls that had begun by then.")
    private @Nullable String until;

    @Option(names = "--problems", description = "Only calls that had a problem, or a poor MOS.")
    private boolean problems;

    @Option(names = "--limit", paramLabel = "N", description = "The newest N, up to 5000. Default: ${DEFAULT-VALUE}.")
    private int limit = USUAL_LIMIT;

    @Override
    int run(ApiClient api) throws IOException {
        if (record != null && call != null) {
            throw new InputException("the call is given twice");
        }
        JsonNode records = api.get(query(api));
        if (record == null) {
            return show(records, out -> list(records, out));
        }
        if (records.isEmpty()) {
            throw new InputException(
                    "the history has no call " + Names.quote(record) + "; 'traugw calls' has those that still last");
        }
        if (records.size() > 1) {
            main.warn("this is the newest of several; --call lists them");
        }
        return show(records.get(0), out -> Details.print(records.get(0), out));
    }

    private String query(ApiClient api) throws IOException {
        ZonedDateTime now = ZonedDateTime.now(ZoneId.systemDefault());
        Instant first = moment("--since", since, now);
        Instant last = moment("--until", until, now);
        if (first != null && last != null && first.isAfter(last)) {
            throw new InputException(
                    "--since, " + Times.format(first, now) + ", is later than --until, " + Times.format(last, now));
        }
        Map<String, @Nullable Object> query = new LinkedHashMap<>();
        query.put("limit", record == null ? limit : 2);
        query.put("since", first);
        query.put("until", last);
        query.put("problems", problems);
        String wanted = record == null ? call : record;
        if (wanted != null && wanted.contains("/")) {
            query.put("endpoint", Lookup.endpoint(wanted));
        } else if (wanted != null && wanted.isEmpty()) {
            throw new InputException("the call's id is empty");
        } else {
            query.put("call", wanted);
        }
        // A line that has been removed still has its records.
        query.put(
                "line",
                line != null && !line.matches("\\d+") ? text(Lookup.line(api.get("lines"), line), "line") : line);
        return query.entrySet().stream()
                .filter(term -> term.getValue() != null)
                .map(term -> term.getKey() + "=" + ApiClient.encode(String.valueOf(term.getValue())))
                .collect(Collectors.joining("&", "history?", ""));
    }

    private static @Nullable Instant moment(String option, @Nullable String text, ZonedDateTime now) {
        try {
            return text == null ? null : Times.parse(text, now);
        } catch (IllegalArgumentException e) {
            throw new InputException(option + ": " + e.getMessage(), e);
        }
    }

    private void list(JsonNode records, PrintWriter out) {
        Table table = new Table("STARTED", "SECONDS", "ID", "ENDPOINT")
                .optional("NAME", "CALL-ID")
                .columns("CODEC", "MOS-UP", "MOS-DOWN", "VERDICT");
        for (JsonNode one : records) {
            table.add(
                    time(one, "started"),
                    text(one, "seconds"),
                    text(one, "id"),
                    text(one, "endpoint"),
                    text(one, "line-name"),
                    text(one, "call-id"),
                    text(one, "codec"),
                    text(one.path("uplink"), "mos"),
                    text(one.path("downlink"), "mos"),
                    text(one, "verdict"));
        }
        table.print(out);
        out.println(
                "ended calls " + records.size() + (records.size() == limit ? "; a higher --limit may show more" : ""));
    }
}
