package org.traugw.gateway.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.StringJoiner;
import org.traugw.gateway.text.Names;

/** The API's values as text for a terminal. One that is absent is a dash. */
final class ApiText {
    static final String NONE = "-";

    private ApiText() {}

    static String text(JsonNode node, String key) {
        return text(node.path(key));
    }

    static String text(JsonNode value) {
        return value.isNull() || value.asText().isEmpty() ? NONE : Names.printable(value.asText());
    }

    static String millis(JsonNode node, String key) {
        return node.hasNonNull(key) ? text(node, key) + " ms" : NONE;
    }

    static String time(JsonNode node, String key) {
        try {
            return Times.format(Instant.parse(text(node, key)), ZonedDateTime.now(ZoneId.systemDefault()));
        } catch (DateTimeException e) {
            return text(node, key);
        }
    }

    /** Returns a line as in {@code line 7 (Harbour)}. */
    static String line(JsonNode line) {
        return "line " + text(line, "line") + (line.hasNonNull("name") ? " (" + text(line, "name") + ")" : "");
    }

    /** Returns the gravest of a call's present problems. */
    static String verdict(JsonNode call) {
        JsonNode problems = call.path("problems");
        if (problems.isEmpty()) {
            return problems.isArray() ? "ok" : NONE;
        }
        return text(problems.get(0), "text") + (problems.size() > 1 ? " (and " + (problems.size() - 1) + " more)" : "");
    }

    /** Returns rising numbers as in {@code 1-15,17}. */
    static String ranges(JsonNode numbers) {
        StringJoiner ranges = new StringJoiner(",").setEmptyValue(NONE);
        for (int first = 0, last = 0; first < numbers.size(); first = ++last) {
            while (numbers.path(last + 1).asInt() == numbers.path(last).asInt() + 1) {
                last++;
            }
            ranges.add(numbers.path(first).asInt()
                    + (last > first ? "-" + numbers.path(last).asInt() : ""));
        }
        return ranges.toString();
    }

    static String plural(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
