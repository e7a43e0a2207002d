package org.traugw.gateway.released;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Lists the values that a chart's schema admits, as {@code image.pullPolicy} and {@code image.pullPolicy=Never}. */
final class ChartNames {
    private ChartNames() {}

    /** Reads the chart of a checkout or of an unpacked release. */
    static Set<String> read(Path root) throws IOException {
        JsonNode schema = new ObjectMapper()
                .readTree(root.resolve("helm/traugw/values.schema.json").toFile());
        Set<String> names = new TreeSet<>();
        add(schema, schema, "", names);
        return names;
    }

    private static void add(JsonNode root, JsonNode schema, String path, Set<String> names) {
        if (!schema.isObject()) {
            return;
        }
        if (schema.has("$ref")) {
            add(root, root.at(schema.get("$ref").asText().substring(1)), path, names);
        }
        String prefix = path.isEmpty() ? "" : path + ".";
        schema.path("properties").properties().forEach(property -> {
            names.add(prefix + property.getKey());
            add(root, property.getValue(), prefix + property.getKey(), names);
        });
        schema.path("enum").forEach(value -> names.add(path + "=" + value.asText()));
        add(root, schema.path("additionalProperties"), prefix + "*", names);
        add(root, schema.path("items"), path + "[]", names);
        for (String combination : List.of("allOf", "anyOf", "oneOf")) {
            schema.path(combination).forEach(part -> add(root, part, path, names));
        }
    }
}
