package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Outside;

/** The Debian package and the archive, unpacked but not installed. {@code deb/test-systemd} installs the package. */
class PackageIT {
    private static final Pattern NAMED_FILE =
            Pattern.compile("(?<![\\w/.-])((?:deb|docker|docs|examples|helm|metrics|systemd)/[\\w./-]*\\w)");

    @TempDir
    static Path root;

    @TempDir
    static Path archive;

    private static String deb;
    private static Path home;

    @BeforeAll
    static void unpack() throws IOException {
        String built = Project.ROOT.resolve("gateway/target/traugw").toString();
        deb = built + "_" + Project.version() + "_all.deb";
        Outside.run("dpkg-deb", "--extract", deb, root.toString());
        String tar = built + "-" + Project.version() + ".tar.gz";
        Outside.run("tar", "-xzf", tar, "-C", archive.toString(), "--strip-components=1");
        home = root.resolve("usr/share/traugw");
    }

    @Test
    void lintianFindsNoError() {
        Outside.run("sh", "-c", "lintian --allow-root --fail-on error \"$0\" >&2", deb);
    }

    @Test
    void thePackageRunsTheDemo(@TempDir Path out) {
        assertThat(Outside.run(root + "/usr/bin/traugw", "demo", "--seconds=1", "--out=" + out))
                .contains("OK: every frame arrived intact");
    }

    @Test
    void anUpgradeKeepsTheConfiguration() {
        assertThat(Outside.run("dpkg-deb", "--info", deb, "conffiles").lines())
                .containsExactlyInAnyOrder(
                        "/etc/traugw/traugw.yaml", "/etc/default/traugw", "/etc/default/traugw-bsc-link");
    }

    @Test
    void theConfigurationIsValidWithAndWithoutItsExample() throws IOException {
        String text = Files.readString(root.resolve("etc/traugw/traugw.yaml"));
        String example = text.replace("tunnels: []", "").replaceAll("(?m)^# (?= |\\w+:)", "");

        assertThat(ConfigFile.parse(text).tunnels()).isEmpty();
        assertThat(ConfigFile.parse(example).tunnels()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"traugw.service", "traugw-standby.service", "traugw-bsc-link.service"})
    void systemdTakesEachUnitAndFindsItHardened(String name) {
        Outside.program("systemd-analyze");
        String unit = root.resolve("lib/systemd/system").resolve(name).toString();

        assertThat(Outside.run("sh", "-c", "systemd-analyze verify --man=no \"$0\" 2>&1", unit))
                .doesNotContain("traugw");
        Outside.run("systemd-analyze", "security", "--offline=true", "--threshold=20", unit);
    }

    @Test
    void theManualPagesHoldWhatTheUsageDoes() {
        assertThat(man("traugw")).contains("traugw-bsc-link(1)", "traugw-convert(1)");
        assertThat(man("traugw-run")).contains("traugw run [-hV]", "--status-file=FILE", "holds 'standby'");
        assertThat(man("traugw-convert-uplink")).contains("--payload=P", "octet-aligned");
        assertThat(man("traugw-lab")).contains("--restarts").doesNotContain("--inside-namespace");
    }

    private static String man(String page) {
        return Outside.run("env", "MANWIDTH=400", "man", "--manpath", root + "/usr/share/man", page);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bs                   | bsc-link
            run --status         | --status-file
            load --codec ef      | efr
            load --rate 1        | 16
            """)
    void bashCompletes(String typed, String completed) {
        String script = """
                . "$0"; COMP_WORDS=(traugw $1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); COMP_LINE="traugw $1"
                _complete_traugw; echo "${COMPREPLY[*]}"
                """;

        assertThat(Outside.run("bash", "-c", script, root + "/usr/share/bash-completion/completions/traugw", typed))
                .isEqualToIgnoringWhitespace(completed);
    }

    @Test
    void theSbomAndTheLicencesCoverEveryJar() throws IOException {
        JsonNode sbom = new JsonMapper().readTree(Project.sbom().toFile());
        List<String> hashes = sbom.path("components").findValuesAsText("content");
        String licences = Files.readString(home.resolve("THIRD-PARTY.txt"));
        List<Path> jars = list(home.resolve("lib"), "(?!traugw-).*\\.jar");

        assertThat(jars).hasSizeGreaterThan(10).allSatisfy(jar -> {
            String coordinates = jar.getFileName().toString().replaceFirst("-(\\d[^-]*)(-.*)?\\.jar", ":$1");
            assertThat(licences).contains(":" + coordinates + "\n");
            assertThat(Outside.run("sha256sum", jar.toString()).split(" ", -1)[0])
                    .isIn(hashes);
        });
        assertThat(licences).contains("TERMS AND CONDITIONS FOR USE").doesNotContain("org.traugw", "junit");
        assertThat(home.resolve("sbom.cdx.json")).hasSameBinaryContentAs(Project.sbom());
        assertThat(archive.resolve("sbom.cdx.json")).hasSameBinaryContentAs(Project.sbom());
        assertThat(archive.resolve("THIRD-PARTY.txt")).hasContent(licences);
    }

    @Test
    void theArchiveHoldsEveryFileThatItsPagesName() throws IOException {
        List<Path> pages = new ArrayList<>(list(archive.resolve("docs"), ".*\\.md"));
        pages.add(archive.resolve("README.md"));
        List<Path> named = new ArrayList<>();
        for (Path page : pages) {
            Page read = Page.of(page);
            read.links().forEach(link -> named.add(page.resolveSibling(link.replaceFirst("#.*", ""))));
            NAMED_FILE
                    .matcher(read.text())
                    .results()
                    .map(MatchResult::group)
                    .filter(name -> Files.exists(Project.ROOT.resolve(name)))
                    .forEach(name -> named.add(archive.resolve(name)));
        }

        assertThat(named).isNotEmpty().filteredOn(Files::notExists).isEmpty();
    }

    private static List<Path> list(Path folder, String names) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.getFileName().toString().matches(names))
                    .toList();
        }
    }
}
