package org.traugw.gateway.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;

/** A mapping in a YAML or JSON document, which knows its place there and names it in every error. */
public final class Section {
    private final JsonNode node;
    private final String path;

    private Section(JsonNode node, String path, List<String> keys) {
        this.node = node;
        this.path = path;
        if (!node.isObject()) {
            throw new InputException((path.isEmpty() ? "" : path + ": ") + "expected keys and values, with the keys "
                    + String.join(", ", keys));
        }
        node.fieldNames().forEachRemaining(key -> {
            if (!keys.contains(key)) {
                throw new InputException((path.isEmpty() ? "" : path + ": ") + "unknown key " + Names.quote(key)
                        + Names.nearest(key, keys)
                                .map(nearest -> "; did you mean '" + nearest + "'?")
                                .orElse("; the keys here are " + String.join(", ", keys)));
            }
        });
    }

    /** Returns the top of a document, which may have only these keys. */
    public static Section root(JsonNode node, String... keys) {
        return new Section(node, "", List.of(keys));
    }

    /** Tells whether a key is there, even with no value. */
    public boolean mentions(String key) {
        return node.has(key);
    }

    public boolean has(String key) {
        return node.hasNonNull(key);
    }

    /** Returns a nested section, which is empty if it is absent. */
    public Section section(String key, String... keys) {
        return new Section(has(key) ? node.get(key) : JsonNodeFactory.instance.objectNode(), place(key), List.of(keys));
    }

    public List<Section> sections(String key, String... keys) {
        List<Section> sections = new ArrayList<>();
        if (has(key) && !node.get(key).isArray()) {
            throw error(key, "expected a list; start each entry with '- '");
        }
        for (JsonNode entry : node.path(key)) {
            sections.add(new Section(entry, place(key) + "[" + sections.size() + "]", List.of(keys)));
        }
        return sections;
    }

    /** Reads a single value with a parser that explains itself in an {@link IllegalArgumentException}. */
    public <T> Optional<T> optional(String key, Function<String, T> parser) {
        return has(key) ? Optional.of(parse(key, node.get(key), parser)) : Optional.empty();
    }

    public <T> T required(String key, Function<String, T> parser) {
        return optional(key, parser).orElseThrow(() -> error(key, "is required"));
    }

    /** Reads a list, or a single value as a list of one. An absent one is empty. */
    public <T> List<T> list(String key, Function<String, T> parser) {
        List<T> values = new ArrayList<>();
        if (has(key)) {
            Iterable<JsonNode> entries = node.get(key).isArray() ? node.get(key) : List.of(node.get(key));
            entries.forEach(entry -> values.add(parse(key, entry, parser)));
        }
        return List.copyOf(values);
    }

    public int integer(String key, int min, int max, int otherwise) {
        return optional(key, Values.integer(min, max)).orElse(otherwise);
    }

    public boolean flag(String key, boolean otherwise) {
        return optional(key, text -> switch (text.toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "on" -> true;
                    case "false", "no", "off" -> false;
                    default -> throw new IllegalArgumentException("expected true or false, not " + Names.quote(text));
                })
                .orElse(otherwise);
    }

    /** Refuses keys that would have no effect. */
    public void forbid(String why, String... keys) {
        for (String key : keys) {
            if (has(key)) {
                throw error(key, why);
            }
        }
    }

    public InputException error(String key, String cause) {
        return new InputException(place(key) + ": " + cause);
    }

    private <T> T parse(String key, JsonNode value, Function<String, T> parser) {
        if (!value.isValueNode() || value.isNull()) {
            throw error(key, "expected a single value");
        }
        try {
            return parser.apply(value.asText().strip());
        } catch (IllegalArgumentException e) {
            throw error(key, String.valueOf(e.getMessage()));
        }
    }

    private String place(String key) {
        return path.isEmpty() ? key : path + "." + key;
    }
}
