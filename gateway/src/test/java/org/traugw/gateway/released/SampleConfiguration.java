package org.traugw.gateway.released;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** One YAML document of a release's {@code configurations} folder. */
record SampleConfiguration(String file, JsonNode tree) {
    static final String UNKNOWN_KEY = "zzzzzzzzzzzzzzzzzzzzzzzz";

    static List<SampleConfiguration> of(Path release) throws IOException {
        List<SampleConfiguration> samples = new ArrayList<>();
        try (Stream<Path> files = Files.list(release.resolve("configurations"))) {
            for (Path file : files.sorted().toList()) {
                try (MappingIterator<JsonNode> documents =
                        new YAMLMapper().readerFor(JsonNode.class).readValues(file.toFile())) {
                    documents.forEachRemaining(tree -> samples.add(
                            new SampleConfiguration(file.getFileName().toString(), tree)));
                }
            }
        }
        return samples;
    }

    /** Returns the JSON pointer of each mapping, with the prefix of its keys' names, such as {@code tunnels[].}. */
    Map<String, String> sections() {
        Map<String, String> sections = new TreeMap<>();
        addSections(tree, "", "", sections);
        return sections;
    }

    /** Returns the names that it uses, as {@code log.level} and {@code log.level=info}. */
    Set<String> names() {
        Set<String> names = new TreeSet<>();
        sections()
                .forEach((pointer, prefix) -> tree.at(pointer).properties().forEach(entry -> {
                    names.add(prefix + entry.getKey());
                    names.add(prefix + entry.getKey() + "=" + entry.getValue().asText());
                }));
        return names;
    }

    String text() {
        return yaml(tree);
    }

    /** Returns its text, with a question mark as the value of one key. */
    String spoiled(String pointer, String key) {
        JsonNode copy = tree.deepCopy();
        ((ObjectNode) copy.at(pointer)).put(key, "?");
        return yaml(copy);
    }

    private static String yaml(JsonNode tree) {
        try {
            return new YAMLMapper().writeValueAsString(tree);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    private static void addSections(JsonNode node, String pointer, String path, Map<String, String> sections) {
        if (node.isObject()) {
            String prefix = path.isEmpty() ? "" : path + ".";
            sections.put(pointer, prefix);
            node.properties()
                    .forEach(entry -> addSections(
                            entry.getValue(), pointer + "/" + entry.getKey(), prefix + entry.getKey(), sections));
        } else {
            for (int i = 0; i < node.size(); i++) {
                addSections(node.get(i), pointer + "/" + i, path + "[]", sections);
            }
        }
    }
}
