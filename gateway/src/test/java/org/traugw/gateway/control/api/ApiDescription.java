package org.traugw.gateway.control.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The OpenAPI file, as a judge of what the server answers. */
final class ApiDescription {
    private final JsonNode root;

    ApiDescription() {
        try (InputStream in = Api.class.getResourceAsStream("openapi.yaml")) {
            root = new YAMLMapper().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the operations as in {@code GET /api/v1/calls}: all, or those that need the token. */
    List<String> operations(boolean guardedOnly) {
        List<String> operations = new ArrayList<>();
        root.get("paths")
                .properties()
                .forEach(path -> path.getValue().properties().stream()
                        .filter(method -> method.getValue().has(guardedOnly ? "security" : "responses"))
                        .forEach(method ->
                                operations.add(method.getKey().toUpperCase(Locale.ROOT) + " /api/v1" + path.getKey())));
        return operations;
    }

    List<String> properties(String schema) {
        return names(root.at("/components/schemas/" + schema + "/properties"));
    }

    /** Asserts that an answer is described, and has exactly the described properties, types and values. */
    void check(String method, String path, int status, JsonNode body) {
        String template = names(root.get("paths")).stream()
                .filter(candidate -> path.matches(candidate.replaceAll("\\{\\w+}", "[^/]+") + "(\\?.*)?"))
                .findFirst()
                .orElseThrow();
        JsonNode response = resolve(root.get("paths")
                .get(template)
                .get(method.toLowerCase(Locale.ROOT))
                .at("/responses/" + status));
        assertThat(response.isObject())
                .as("%s %s may answer %d", method, template, status)
                .isTrue();
        check(response.at("/content/application~1json/schema"), body, path);
    }

    private void check(JsonNode reference, JsonNode value, String place) {
        JsonNode schema = resolve(reference);
        String type = schema.path("type").asText();
        if (value.isNull()) {
            assertThat(schema.path("nullable").asBoolean())
                    .as("%s may be null", place)
                    .isTrue();
            return;
        }
        String actual = value.isIntegralNumber()
                ? "integer"
                : value.getNodeType().name().toLowerCase(Locale.ROOT);
        assertThat(actual).as(place).isEqualTo(type);
        if (schema.has("enum")) {
            assertThat(schema.get("enum")).as(place).contains(value);
        } else if (schema.has("properties")) {
            assertThat(names(value)).as(place).containsExactlyInAnyOrderElementsOf(names(schema.get("properties")));
            names(value)
                    .forEach(name -> check(schema.get("properties").get(name), value.get(name), place + "." + name));
        } else {
            value.forEach(
                    item -> check(schema.get(value.isArray() ? "items" : "additionalProperties"), item, place + "[]"));
        }
    }

    private JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? root.at(node.get("$ref").asText().substring(1)) : node;
    }

    private static List<String> names(JsonNode object) {
        return object.properties().stream().map(Map.Entry::getKey).toList();
    }
}
