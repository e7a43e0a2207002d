package org.traugw.gateway.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.cli.Main;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.ConfigWarnings;
import org.traugw.gateway.testing.Outside;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The manual's links lead somewhere, and its examples work. A block of YAML is taken for the gateway's configuration,
 * unless its fence says {@code yaml helm} or {@code yaml prometheus}.
 */
class ManualTest {
    private static final Pattern NAMED_PAGE = Pattern.compile("\\bdocs/[\\w-]+\\.md(#[\\w-]+)?");

    /** What an example leaves out when it shows only one section. */
    private static final String SOME_TUNNEL =
            "tunnels: [{line: 1, type: octoi, account: a, timeslots: [2], listen: 127.0.0.1:10013}]\n";

    private static final String SOME_INSTANCE = """
            mgcp: {allow: [192.0.2.2]}
            instances:
              north:
                address: 192.0.2.10
                node: worker-1
                tunnels: [{line: 1, type: octoi, account: a, timeslots: [2], port: 10013}]
            """;

    static List<Page> pages() throws IOException {
        List<Page> pages = new ArrayList<>(Page.manual());
        pages.add(Page.of(Project.ROOT.resolve("README.md")));
        pages.add(Page.of(Project.ROOT.resolve("released/README.md")));
        return pages;
    }

    static List<Named<String>> configurations() throws IOException {
        List<Named<String>> all = new ArrayList<>(blocks("yaml"));
        for (Path file : files("examples")) {
            if (file.toString().endsWith(".yaml")) {
                all.add(Named.of(Project.ROOT.relativize(file).toString(), Files.readString(file)));
            }
        }
        return all;
    }

    static List<Named<String>> chartValues() throws IOException {
        return blocks("yaml helm");
    }

    static List<Named<String>> scrapes() throws IOException {
        return blocks("yaml prometheus");
    }

    private static List<Named<String>> blocks(String kind) throws IOException {
        return pages().stream()
                .flatMap(page -> page.blocks(kind).map(block -> Named.of(page.toString(), block)))
                .toList();
    }

    private static List<Path> files(String folder) throws IOException {
        try (Stream<Path> files = Files.walk(Project.ROOT.resolve(folder))) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    private static String completed(String example, String key, String rest) {
        return example.lines().anyMatch(line -> line.startsWith(key + ":")) ? example : example + rest;
    }

    private static void assertLeadsSomewhere(Path from, Path folder, String link) throws IOException {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? from : folder.resolve(parts[0]);
        assertThat(target).as("%s in %s", link, from).exists();
        if (parts.length == 2) {
            assertThat(Page.of(target).anchors()).as("%s in %s", link, from).contains(parts[1]);
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsSomewhere(Page page) throws IOException {
        for (String link : page.links()) {
            assertLeadsSomewhere(page.file(), page.file().resolveSibling(""), link);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"examples", "helm", "docker", "metrics/alerts.yaml", "gateway/src/main", "gateway/src/dist"})
    void thePagesThatCommentsAndMessagesNameExist(String folder) throws IOException {
        for (Path file : files(folder)) {
            // Some files are not text, and this character set takes any octets.
            for (Matcher name = NAMED_PAGE.matcher(Files.readString(file, ISO_8859_1)); name.find(); ) {
                assertLeadsSomewhere(file, Project.ROOT, name.group());
            }
        }
    }

    @Test
    void theIndexListsEveryPage() throws IOException {
        Page index = Page.of(Project.ROOT.resolve("docs/README.md"));

        assertThat(Page.manual())
                .filteredOn(page -> !page.equals(index))
                .extracting(page -> page.file().getFileName().toString())
                .isSubsetOf(index.links());
    }

    @Test
    void everyCommandAndOptionIsDescribed() throws IOException {
        String manual = Page.manual().stream().map(Page::text).collect(Collectors.joining());
        Stream<String> names = Stream.of(Main.class.getAnnotation(Command.class).subcommands())
                .map(CommandSpec::forAnnotatedObject)
                .filter(command -> !command.usageMessage().hidden())
                .flatMap(ManualTest::names);

        assertThat(names.filter(name -> !manual.contains(name))).isEmpty();
    }

    private static Stream<String> names(CommandSpec command) {
        return Stream.concat(
                Stream.of("traugw " + command.name()),
                command.options().stream().filter(option -> !option.hidden()).map(OptionSpec::longestName));
    }

    @ParameterizedTest
    @MethodSource("configurations")
    void everyConfigurationPassesTheCheckWithoutAWarning(String example) {
        assertThat(ConfigWarnings.of(ConfigFile.parse(completed(example, "tunnels", SOME_TUNNEL))))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("chartValues")
    void helmTakesTheValues(String example, @TempDir Path folder) throws IOException {
        Path values = Files.writeString(folder.resolve("values.yaml"), completed(example, "instances", SOME_INSTANCE));

        assertThat(Release.of(values).objects()).isNotEmpty();
    }

    @ParameterizedTest
    @MethodSource("scrapes")
    void prometheusTakesTheScrape(String example, @TempDir Path folder) throws IOException {
        Files.copy(Project.ROOT.resolve("metrics/alerts.yaml"), folder.resolve("alerts.yaml"));
        // Debian builds Prometheus without the discovery of Kubernetes, so that one line goes unchecked.
        String checked = example.replaceAll("kubernetes_sd_configs: .*", "static_configs: []");
        Path file = Files.writeString(folder.resolve("prometheus.yaml"), checked);

        assertThat(Outside.run(Outside.program("promtool").toString(), "check", "config", file.toString()))
                .contains("SUCCESS")
                .doesNotContain("FAILED");
    }
}
