package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.tools.sim.FreePorts;

/** The watcher is given the time, so that nothing here waits. */
class ConfigWatcherTest {
    private final int port = FreePorts.block(2);

    @TempDir
    Path folder;

    private Path file;
    private ConfigWatcher watcher;
    private Server server;
    private long now;

    ConfigWatcherTest() throws IOException {}

    private String text(int... lines) {
        return "http: {listen: '127.0.0.1:" + port + "'}\nreload-on-change: true\ntunnels:\n" + entries(lines);
    }

    private String entries(int... lines) {
        return Arrays.stream(lines)
                .mapToObj(line -> "  - {line: %d, type: octoi, account: a%<d, timeslots: [1], listen: '127.0.0.1:%d'}\n"
                        .formatted(line, port + 1))
                .collect(Collectors.joining());
    }

    private void start(Path config) throws IOException {
        file = config;
        watcher = new ConfigWatcher(file);
        server = Server.start(ConfigFile.load(file));
        pass(1);
    }

    private void start(String text) throws IOException {
        start(Files.writeString(folder.resolve("traugw.yaml"), text));
    }

    @AfterEach
    void close() {
        watcher.close();
        server.close();
    }

    /** Lets seconds pass, and returns the lines that the gateway then has. */
    private List<Integer> pass(int seconds) {
        for (int i = 0; i < 10 * seconds; i++) {
            now += TimeUnit.MILLISECONDS.toNanos(100);
            watcher.poll(server, now);
        }
        return server.reloader().running().tunnels().stream()
                .map(TunnelConfig::line)
                .toList();
    }

    @Test
    void aFileThatIsWrittenOverOrReplacedIsApplied() throws IOException {
        start(text(1));

        Files.writeString(file, text(1, 2));
        assertThat(pass(2)).containsExactly(1, 2);

        Files.move(Files.writeString(folder.resolve("new"), text(2)), file, StandardCopyOption.ATOMIC_MOVE);
        assertThat(pass(2)).containsExactly(2);

        Files.writeString(file, text(3));
        assertThat(pass(6)).containsExactly(3);
    }

    @Test
    void withoutTheKeyItIsNot() throws IOException {
        start(text(1).replace("change: true", "change: false"));

        Files.writeString(file, text(1, 2));

        assertThat(pass(10)).containsExactly(1);
    }

    /** The kubelet writes a new directory, and renames a new link over the one that the file's own link goes through. */
    @Test
    void aConfigMapThatIsSwappedIsApplied() throws IOException {
        publish("..1", text(1));
        start(Files.createSymbolicLink(folder.resolve("traugw.yaml"), Path.of("..data/traugw.yaml")));

        publish("..2", text(1, 2));
        assertThat(pass(2)).containsExactly(1, 2);

        publish("..3", text(2));
        assertThat(pass(2)).containsExactly(2);
    }

    private void publish(String revision, String text) throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve(revision)).resolve("traugw.yaml"), text);
        Path link = Files.createSymbolicLink(folder.resolve("..data_tmp"), Path.of(revision));
        Files.move(link, folder.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @EnabledOnOs(OS.LINUX)
    void aValidHalfIsNotAppliedForAsLongAsItsWriterHoldsIt(boolean deletedFirst) throws IOException {
        start(text(1, 2));
        if (deletedFirst) {
            Files.delete(file);
        }

        try (OutputStream out = Files.newOutputStream(file)) {
            out.write(text(1).getBytes(StandardCharsets.UTF_8));
            assertThat(pass(60)).containsExactly(1, 2);
            out.write(entries(2, 3).getBytes(StandardCharsets.UTF_8));
        }

        assertThat(pass(2)).containsExactly(1, 2, 3);
    }

    @Test
    void norOneThatIsAppendedToAfterAPause() throws IOException {
        start(text(1, 2));

        Files.writeString(file, text(1));
        assertThat(pass(4)).containsExactly(1, 2);
        Files.writeString(file, entries(2, 3), StandardOpenOption.APPEND);

        assertThat(pass(2)).containsExactly(1, 2, 3);
    }

    @Test
    void aBadFileIsRefusedOnceAndItsRepairIsApplied() throws IOException {
        start(text(1));
        try (Logged log = new Logged(ConfigReloader.class)) {
            Files.writeString(file, text(1, 2).replace("octoi", "octio"));
            assertThat(pass(20)).containsExactly(1);
            assertThat(log.lines()).singleElement().asString().contains("the running configuration stays", "octio");
            assertThat(new Http(port).metric("reload_failed")).isOne();

            Files.writeString(file, text(1, 2));
            assertThat(pass(2)).containsExactly(1, 2);
            assertThat(log.lines())
                    .anyMatch(line -> line.matches("reload: line 2: the octoi tunnel of a2 at .* is added"));
            assertThat(new Http(port).metric("reload_failed")).isZero();
        }
    }
}
