package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;

/** Finds the line or the call that a user means. */
final class Lookup {
    private Lookup() {}

    /** Finds a line among those of {@code GET /lines} by its number, or else by its name. */
    static JsonNode line(JsonNode lines, String wanted) {
        List<JsonNode> found =
                matching(lines, line -> wanted.matches("0*" + line.path("line").asInt()));
        if (found.isEmpty()) {
            found = matching(lines, line -> has(line, "name", wanted));
        }
        if (found.isEmpty()) {
            List<String> names = lines.findValues("name").stream()
                    .filter(JsonNode::isTextual)
                    .map(JsonNode::asText)
                    .toList();
            throw new InputException("there is no line " + Names.quote(wanted)
                    + Names.nearest(wanted, names)
                            .map(name -> "; did you mean " + Names.quote(name) + "?")
                            .orElse(""));
        }
        return theOne(found, wanted, "line");
    }

    /** Returns the query that asks for a line, or with null for all. */
    static String lineQuery(JsonNode lines, @Nullable String wanted) {
        return wanted == null ? "" : "?line=" + line(lines, wanted).path("line").asInt();
    }

    /** Finds a present call by the gateway's id, the BSC's call id or one of its endpoints. */
    static Optional<JsonNode> call(ApiClient api, String wanted) throws IOException {
        if (wanted.matches("[^@]*:\\d+/?")) {
            throw new InputException(Names.quote(wanted) + " is not a call; a gateway's address goes after --address");
        }
        List<JsonNode> found;
        if (wanted.contains("/")) {
            Endpoint endpoint = endpoint(wanted);
            found = matching(
                    api.get("calls?line=" + endpoint.line()),
                    call -> call.path("endpoints")
                            .valueStream()
                            .map(JsonNode::asText)
                            .anyMatch(endpoint.toString()::equals));
        } else {
            JsonNode calls = api.get("calls");
            found = matching(calls, call -> has(call, "id", wanted));
            if (found.isEmpty()) {
                found = matching(calls, call -> has(call, "call-id", wanted));
            }
        }
        return found.isEmpty() ? Optional.empty() : Optional.of(theOne(found, wanted, "id"));
    }

    static InputException noCall(String wanted) {
        return new InputException("there is no call " + (wanted.contains("/") ? "on " : "") + Names.quote(wanted)
                + "; 'traugw history' has those that have ended");
    }

    static Endpoint endpoint(String text) {
        try {
            return Endpoint.parse(text);
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }

    /** An empty text, as from a script's unset variable, matches nothing. */
    private static boolean has(JsonNode node, String key, String wanted) {
        return !wanted.isEmpty() && wanted.equalsIgnoreCase(node.path(key).textValue());
    }

    private static List<JsonNode> matching(JsonNode all, Predicate<JsonNode> test) {
        return all.valueStream().filter(test).toList();
    }

    private static JsonNode theOne(List<JsonNode> found, String wanted, String key) {
        if (found.size() > 1) {
            throw new InputException(Names.quote(wanted) + " fits more than one; say which of "
                    + found.stream().map(node -> text(node, key)).collect(Collectors.joining(", ")));
        }
        return found.get(0);
    }
}
