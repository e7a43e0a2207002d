package org.traugw.gateway.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.traugw.gateway.testing.Outside;

/** The files of the checkout, and what the build has made of them. */
final class Project {
    static final Path ROOT =
            Path.of(System.getProperty("traugw.root", "..")).toAbsolutePath().normalize();

    private Project() {}

    static String text(String fromRoot) throws IOException {
        return Files.readString(ROOT.resolve(fromRoot));
    }

    /** Reads YAML or JSON. */
    static JsonNode tree(String fromRoot) throws IOException {
        return new YAMLMapper().readTree(text(fromRoot));
    }

    static String version() throws IOException {
        return Pattern.compile("<version>(.+)</version>")
                .matcher(text("pom.xml"))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    /** Returns the SBOM. Maven makes none when it is offline, and the test is then skipped. */
    static Path sbom() {
        return Outside.file(ROOT + "/gateway/target/generated-files/archive/sbom.cdx.json");
    }

    /** Returns the packaged {@code bin/traugw}. */
    static String launcher() throws IOException {
        return ROOT.resolve("gateway/target/traugw-%1$s/traugw-%1$s/bin/traugw".formatted(version()))
                .toString();
    }
}
