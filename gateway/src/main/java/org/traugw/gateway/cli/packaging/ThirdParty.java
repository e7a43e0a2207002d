package org.traugw.gateway.cli.packaging;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The bundled libraries and their licences, for people to read. It is made from the SBOM, so the two agree. */
final class ThirdParty {
    private static final String HEADING = """
            traugw bundles these libraries in lib/, unchanged. Each is given with its Maven coordinates, under which Maven Central
            also has its source, and with the licences that its makers declare. The texts of the licences follow. Further notices
            are in each jar's META-INF.

            """;

    private ThirdParty() {}

    /** Takes a CycloneDX document, and refuses one in which a library has no licence. */
    static String list(JsonNode sbom) {
        String own = sbom.at("/metadata/component/group").asText();
        Set<String> entries = new TreeSet<>();
        Map<String, String> texts = new TreeMap<>();
        for (JsonNode component : sbom.path("components")) {
            if (!component.path("group").asText().equals(own)) {
                entries.add(entry(component, texts));
            }
        }
        StringBuilder list = new StringBuilder(HEADING).append(String.join("", entries));
        texts.forEach((name, text) -> list.append("\n======== " + name + " ========\n\n" + text.strip() + "\n"));
        return list.toString();
    }

    private static String entry(JsonNode component, Map<String, String> texts) {
        String coordinates = String.join(
                ":",
                component.path("group").asText(),
                component.path("name").asText(),
                component.path("version").asText());
        List<String> names = new ArrayList<>();
        for (JsonNode choice : component.path("licenses")) {
            JsonNode licence = choice.path("license");
            String name = licence.path("id")
                    .asText(licence.path("name")
                            .asText(choice.path("expression").asText()));
            if (licence.has("text")) {
                byte[] text =
                        Base64.getDecoder().decode(licence.at("/text/content").asText());
                texts.put(name, new String(text, StandardCharsets.UTF_8));
            } else if (licence.has("url")) {
                name += " (" + licence.path("url").asText() + ")";
            }
            names.add(name);
        }
        if (names.isEmpty()) {
            throw new IllegalArgumentException(coordinates + " declares no licence");
        }
        return coordinates + "\n    " + String.join(", ", names) + "\n";
    }
}
