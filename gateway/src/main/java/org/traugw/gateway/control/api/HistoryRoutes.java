package org.traugw.gateway.control.api;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.traugw.gateway.config.Values;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.runtime.history.CallHistory;
import org.traugw.gateway.runtime.history.HistoryQuery;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;

/** Searches the records of ended calls. */
final class HistoryRoutes {
    private static final int USUAL_LIMIT = 100;

    /** An answer is built in memory, and a record takes over a kilobyte. */
    private static final int HIGHEST_LIMIT = 5000;

    private final CallHistory history;

    HistoryRoutes(CallHistory history) {
        this.history = history;
    }

    Response search(Request request) {
        HistoryQuery query = new HistoryQuery(
                all(request, "line", Values.integer(0, Integer.MAX_VALUE)),
                one(request, "call", text -> text).orElse(null),
                one(request, "endpoint", text -> text).orElse(null),
                one(request, "since", HistoryRoutes::time).orElse(null),
                one(request, "until", HistoryRoutes::time).orElse(null),
                one(request, "problems", Values.choice(new Boolean[] {true, false}))
                        .orElse(false),
                one(request, "limit", Values.integer(1, HIGHEST_LIMIT)).orElse(USUAL_LIMIT));
        return Json.response(200, history.search(query));
    }

    Response read(Request request) {
        return history.find(request.variables().get(0))
                .map(record -> Json.response(200, record))
                .orElseGet(() -> Json.error(404, "the history has no such call"));
    }

    /** An empty value is none, as a form sends it for a field that is left blank. */
    private static <T> List<T> all(Request request, String name, Function<String, T> parser) {
        try {
            return request.query().getOrDefault(name, List.of()).stream()
                    .filter(text -> !text.isEmpty())
                    .map(parser)
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new InputException(name + ": " + e.getMessage(), e);
        }
    }

    private static <T> Optional<T> one(Request request, String name, Function<String, T> parser) {
        List<T> values = all(request, name, parser);
        if (values.size() > 1) {
            throw new InputException(name + ": it may be given only once");
        }
        return values.stream().findFirst();
    }

    private static Instant time(String text) {
        try {
            // In a query, an offset's plus sign that is not escaped reads as a space.
            return OffsetDateTime.parse(text.replace(' ', '+')).toInstant();
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(
                    "expected a time with its zone, such as 2026-01-31T14:05:00Z, not " + Names.quote(text), e);
        }
    }
}
