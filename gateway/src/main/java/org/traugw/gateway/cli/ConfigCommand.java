package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.ranges;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import org.traugw.gateway.text.Names;
import picocli.CommandLine.Command;

@Command(
        name = "config",
        description = "Shows the configuration that a running gateway has in force, with defaults and without secrets.")
final class ConfigCommand extends RemoteCommand {
    @Override
    int run(ApiClient api) throws IOException {
        JsonNode config = api.get("config");
        String yaml = YAMLMapper.builder()
                .enable(YAMLGenerator.Feature.MINIMIZE_QUOTES, YAMLGenerator.Feature.INDENT_ARRAYS_WITH_INDICATOR)
                .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER, YAMLGenerator.Feature.SPLIT_LINES)
                .build()
                .writeValueAsString(shorten(config));
        return show(config, out -> yaml.lines().map(Names::printable).forEach(out::println));
    }

    /** Leaves out the keys that have no value, and writes lists of numbers as ranges. */
    private static JsonNode shorten(JsonNode node) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        if (node.isObject()) {
            ObjectNode kept = nodes.objectNode();
            node.propertyStream()
                    .filter(member -> !member.getValue().isNull())
                    .forEach(member -> kept.set(member.getKey(), shorten(member.getValue())));
            return kept;
        }
        if (node.path(0).isNumber()) {
            return nodes.textNode(ranges(node));
        }
        return node.isArray()
                ? nodes.arrayNode()
                        .addAll(node.valueStream().map(ConfigCommand::shorten).toList())
                : node;
    }
}
