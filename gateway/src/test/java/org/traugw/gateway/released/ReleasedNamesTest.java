package org.traugw.gateway.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.traugw.codec.Codec;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.media.transcode.CodecLibrary;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.sim.FreePorts;

/** Holds today's product to the names of every release in {@code released}. */
class ReleasedNamesTest {
    private static final Path ROOT = Path.of(System.getProperty("traugw.root", ".."));

    /** Returns the folders, with the oldest first. */
    static List<Path> releases() throws IOException {
        try (Stream<Path> entries = Files.list(ROOT.resolve("released"))) {
            return entries.filter(Files::isDirectory)
                    .sorted(Comparator.comparing(folder -> ModuleDescriptor.Version.parse(version(folder))))
                    .toList();
        }
    }

    @Test
    void theCodecIsComparedWithTheNewestRelease() throws IOException {
        List<Path> releases = releases();
        String newest = version(releases.get(releases.size() - 1));
        assertThat(Files.readAllLines(ROOT.resolve("codec/pom.xml")).stream().map(String::strip))
                .filteredOn(line -> line.startsWith("<released.version>"))
                .containsExactly("<released.version>" + newest + "</released.version>");
    }

    /** japicmp compares classes, and does not see that a package is no longer exported. */
    @ParameterizedTest
    @MethodSource("releases")
    void theCodecExportsItsPackages(Path release) throws IOException {
        List<String> exports = ModuleFinder.of(release.resolve("traugw-codec.jar")).findAll().stream()
                .flatMap(module -> module.descriptor().exports().stream())
                .map(export -> "exports " + export.source() + ";")
                .toList();
        List<String> today = Files.readAllLines(ROOT.resolve("codec/src/main/java/module-info.java"));
        assertKept(
                release,
                "traugw-codec.jar",
                exports,
                Set.copyOf(today.stream().map(String::strip).toList()));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void commandsAndFlagsRemain(Path release) throws IOException {
        assertKept(release, "commands.txt", CommandNames.read());
    }

    @ParameterizedTest
    @MethodSource("releases")
    void chartValuesRemain(Path release) throws IOException {
        assertKept(release, "chart.txt", ChartNames.read(ROOT));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theSamplesUseEveryKeyAndChoice(Path release) throws IOException {
        Set<String> unused = new HashSet<>(Files.readAllLines(release.resolve("configuration.txt")));
        assertThat(unused).isNotEmpty();
        SampleConfiguration.of(release).forEach(sample -> unused.removeAll(sample.names()));
        assertThat(unused)
                .as("names that no file of %s/configurations uses", version(release))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("releases")
    void configurationsLoad(Path release) throws IOException {
        assertLoaded(release, false);
    }

    @ParameterizedTest
    @MethodSource("releases")
    void configurationsThatTranscodeLoad(Path release) throws IOException {
        Stream.of(Codec.FR, Codec.AMR)
                .forEach(codec -> CodecLibrary.obstacle(codec).ifPresent(Outside::missing));
        assertLoaded(release, true);
    }

    @ParameterizedTest
    @MethodSource("releases")
    void routesRemain(Path release, @TempDir Path folder) throws IOException {
        List<String> paths = Files.readAllLines(release.resolve("routes.txt")).stream()
                .map(route -> route.substring(route.indexOf(' ') + 1))
                .toList();
        assertServed(release, "routes.txt", folder, server -> server.routes(paths));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void answersKeepTheirProperties(Path release, @TempDir Path folder) throws IOException {
        assertServed(release, "answers.txt", folder, ServerNames::answers);
    }

    @ParameterizedTest
    @MethodSource("releases")
    void metricsKeepTheirNamesAndLabels(Path release, @TempDir Path folder) throws IOException {
        assertServed(release, "metrics.txt", folder, ServerNames::metrics);
    }

    private static void assertLoaded(Path release, boolean transcoding) throws IOException {
        List<SampleConfiguration> samples = SampleConfiguration.of(release).stream()
                .filter(sample -> sample.file().equals("g711.yaml") == transcoding)
                .toList();
        assertThat(samples).isNotEmpty();
        for (SampleConfiguration sample : samples) {
            String name = version(release) + "/configurations/" + sample.file();
            assertThatCode(() -> ConfigFile.parse(sample.text())).as(name).doesNotThrowAnyException();
            // Loading shows that a key is known only as long as an unknown one is refused.
            for (String pointer : sample.sections().keySet()) {
                String spoiled = sample.spoiled(pointer, SampleConfiguration.UNKNOWN_KEY);
                assertThatThrownBy(() -> ConfigFile.parse(spoiled), "an unknown key at '%s' of %s", pointer, name)
                        .isInstanceOf(InputException.class);
            }
        }
    }

    private interface Question {
        Set<String> ask(ServerNames server) throws IOException;
    }

    private static void assertServed(Path release, String list, Path folder, Question question) throws IOException {
        ServerNames names = new ServerNames(release, FreePorts.block(ServerNames.PORTS));
        Server server = Server.start(ConfigFile.parse(names.configuration(folder)));
        try (server) {
            assertKept(release, list, question.ask(names));
        }
    }

    private static void assertKept(Path release, String list, Set<String> today) throws IOException {
        assertKept(release, list, Files.readAllLines(release.resolve(list)), today);
    }

    private static void assertKept(Path release, String file, List<String> released, Set<String> today) {
        String source = "released/" + version(release) + "/" + file;
        assertThat(released).as(source).isNotEmpty();
        List<String> gone =
                released.stream().filter(name -> !today.contains(name)).toList();
        assertThat(gone)
                .withFailMessage(() -> "These names of " + source + " are gone:\n  " + String.join("\n  ", gone))
                .isEmpty();
    }

    private static String version(Path release) {
        return release.getFileName().toString();
    }
}
