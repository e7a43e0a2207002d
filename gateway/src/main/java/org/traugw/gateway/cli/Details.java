package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.text;
import static org.traugw.gateway.cli.ApiText.time;
import static org.traugw.gateway.cli.ApiText.verdict;
import static org.traugw.gateway.text.Names.printable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Prints every field of one of the API's objects under its own name, so that it also shows those of a later release. */
final class Details {
    private static final int VALUE_COLUMN = 26;
    private static final Pattern TIME = Pattern.compile("started|ended|since|.*-at");

    private Details() {}

    /** The conclusions come first. */
    static void print(JsonNode object, PrintWriter out) {
        if (object.has("verdict")) {
            row("verdict", text(object, "verdict"), out);
        } else if (object.path("problems").isEmpty()) {
            row("verdict", verdict(object), out);
        }
        for (JsonNode problem : object.path("problems")) {
            row("problem", text(problem, "text") + " (from " + time(problem, "since") + ")", out);
        }
        ObjectNode rest = JsonNodeFactory.instance.objectNode();
        object.forEachEntry(rest::set);
        printFields(rest.remove(List.of("verdict", "problems")), "", out);
    }

    static void printFields(JsonNode object, String indent, PrintWriter out) {
        object.forEachEntry((key, value) -> {
            String name = indent + printable(key);
            if (value.isObject() && !value.isEmpty()) {
                out.println(name);
                printFields(value, indent + "  ", out);
            } else if (value.isArray() && !value.isEmpty()) {
                row(name, value.valueStream().map(ApiText::text).collect(Collectors.joining(", ")), out);
            } else {
                row(name, TIME.matcher(key).matches() ? time(object, key) : text(value), out);
            }
        });
    }

    private static void row(String name, String value, PrintWriter out) {
        out.println(name + " ".repeat(Math.max(2, VALUE_COLUMN - name.length())) + value);
    }
}
