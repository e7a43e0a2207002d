package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.config.Samples;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.tools.sim.FreePorts;

/** The archive, unpacked away from the checkout and started through a link. */
class DistributionIT {
    @TempDir
    static Path folder;

    private static String traugw;

    @BeforeAll
    static void unpack() throws IOException {
        Path home = Files.createDirectory(folder.resolve("with space"));
        try (Stream<Path> built = Files.list(Path.of("target"))) {
            Path archive = built.filter(file -> file.toString().endsWith(".tar.gz"))
                    .max(Comparator.comparingLong(file -> file.toFile().lastModified()))
                    .orElseThrow();
            Outside.run("tar", "-xzf", archive.toString(), "-C", home.toString(), "--strip-components=1");
        }
        traugw = Files.createSymbolicLink(folder.resolve("traugw"), home.resolve("bin/traugw"))
                .toString();
    }

    @Test
    void itKnowsItsVersionAndRunsTheDemo() {
        assertThat(Outside.run(traugw, "--version")).matches("traugw \\d+\\.\\d+\\.\\d+\n");
        assertThat(Outside.run(
                        traugw,
                        "demo",
                        "--seconds",
                        "1",
                        "--out",
                        folder.resolve("out").toString()))
                .contains("OK: every frame arrived intact");
    }

    @Test
    void withoutACodecLibraryCheckNamesItsPackageAndTheRestWorks() throws IOException {
        String without = "JAVA_OPTS=-Dtraugw.library.amr=libnone.so";
        Path config =
                Files.writeString(folder.resolve("pcma.yaml"), Rig.CLEARMODE + Rig.call("codec: amr, payload: pcma"));
        assertThat(Outside.run(
                        "env", without, "sh", "-c", "\"$0\" check \"$1\" 2>&1; echo $?", traugw, config.toString()))
                .endsWith(
                        "calls[0].payload: transcoding needs libopencore-amrnb.so.0; install the package libopencore-amrnb0\n2\n");
        assertThat(Outside.run("env", without, traugw, "demo", "--seconds=1", "--out=" + folder.resolve("bare")))
                .contains("OK: every frame")
                .doesNotContain(".wav");
    }

    @Test
    void itReloadsOnSighupShowsItsStatusAndExitsCleanlyOnSigterm() throws Exception {
        int port = FreePorts.block(2);
        Path config = Files.writeString(
                folder.resolve("run.yaml"), "{http: {listen: '127.0.0.1:" + port + "'}, tunnels: []}");
        Process process = new ProcessBuilder(traugw, "run", config.toString())
                .redirectError(folder.resolve("log").toFile())
                .start();
        try {
            await().atMost(Duration.ofSeconds(30))
                    .ignoreExceptions()
                    .until(() -> new Http(port).get("/readyz").statusCode() == 200);
            String good = Files.readString(config)
                    .replace(
                            "[]",
                            "[{line: 4, type: octoi, account: a, timeslots: [1-3, 9], listen: '127.0.0.1:" + (port + 1)
                                    + "'}]");
            for (String text : new String[] {"tunnels: [{}]", good, "nonsense"}) {
                Files.writeString(config, text);
                Outside.run("sh", "-c", "kill -HUP " + process.pid());
                await().until(() -> new Http(port).metric("reload_failed") == (text.equals(good) ? 0 : 1));
            }
            assertThat(Outside.run(traugw, "status", "127.0.0.1:" + port))
                    .containsPattern("4 +bts +octoi +1-3,9 .* waiting");
            process.destroy();

            assertThat(process.waitFor(20, TimeUnit.SECONDS)).isTrue();
            assertThat(process.exitValue()).isZero();
            assertThat(folder.resolve("log")).content().contains("is ready");
        } finally {
            process.destroyForcibly();
        }
    }

    @Test
    void checkWarnsOfMoreLinesThanTheHeapHolds() throws IOException {
        Path config = Files.writeString(
                folder.resolve("many.yaml"), Samples.sites(100, "timeslots: [1-31], listen: 127.0.0.1:1"));

        assertThat(Outside.run(
                        "env",
                        "JAVA_OPTS=-Xmx128m",
                        "sh",
                        "-c",
                        "\"$0\" check \"$1\" 2>&1 >/dev/null; echo $?",
                        traugw,
                        config.toString()))
                .contains("warning: tunnels: 100 lines need a heap of", "-Xmx")
                .endsWith("\n0\n");
    }

    @Test
    void aBadConfigurationGivesOneLineAndStatus2() throws Exception {
        Path config = Files.writeString(folder.resolve("bad.yaml"), "tunels: []");

        for (String command : new String[] {"check", "run"}) {
            Process process = new ProcessBuilder(traugw, command, config.toString()).start();

            assertThat(process.errorReader().lines())
                    .containsExactly("traugw: " + config + ": line 1: unknown key 'tunels'; did you mean 'tunnels'?");
            assertThat(process.waitFor()).isEqualTo(2);
        }
    }
}
