package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Sound;

/** What {@code convert -o} does to the place that it names. */
class ConvertOutputTest {
    private final Path frames = Outside.vectors().resolve("fr16-up.trau");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "uplink, fr, fr16-up.trau, out.hex",
        "uplink, fr, fr16-up.trau, out.gsm",
        "uplink, fr, fr16-up.trau, out.wav",
        "uplink, amr, amr16-up.trau, out.amr",
        "downlink, fr, fr16-down.standard.hex, out.hex"
    })
    void aRefusedInputLeavesItAlone(String direction, String codec, String vector, String name) throws IOException {
        if (name.endsWith(".wav")) {
            Sound.require();
        }
        String good = Files.readString(Outside.vectors().resolve(vector)).repeat(20);
        Path out = folder.resolve(name);
        for (String text : List.of("not hex\n", good + "not hex\n")) {
            Path in = Files.writeString(folder.resolve("in"), text);
            Object[] command = {"convert", direction, "--codec", codec, "-o", out, in};

            assertThat(traugw(command).refusal()).contains(in.toString());
            assertThat(out).doesNotExist();

            Files.setLastModifiedTime(Files.writeString(out, "precious"), FileTime.fromMillis(0));
            traugw(command).refusal();
            assertThat(out).hasContent("precious");
            assertThat(Files.getLastModifiedTime(out).toMillis()).isZero();
            Files.delete(out);
        }
    }

    @Test
    void aFileKeepsItsPermissionsAndItsLinks() throws IOException {
        String expected = traugw("convert", "uplink", frames).output();
        Path file = folder.resolve("file");
        Path link = Files.createSymbolicLink(folder.resolve("link"), file.getFileName());
        traugw("convert", "uplink", "-o", link, frames).output();
        assertThat(file).hasContent(expected);

        Files.writeString(file, expected + "and more");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        Path twin = Files.createLink(folder.resolve("twin"), file);
        traugw("convert", "uplink", "-o", link, frames).output();

        assertThat(link).isSymbolicLink();
        assertThat(twin).hasContent(expected);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-r-----");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hex", "gsm", "wav"})
    void aPipeGetsWhatAFileWould(String kind) throws Exception {
        if (kind.equals("wav")) {
            Sound.require();
        }
        Path file = folder.resolve("file." + kind);
        Path pipe = folder.resolve("pipe." + kind);
        traugw("convert", "uplink", "-o", file, frames).output();
        Outside.run("mkfifo", pipe.toString());
        CompletableFuture<String> comparison =
                CompletableFuture.supplyAsync(() -> Outside.run("cmp", pipe.toString(), file.toString()));

        traugw("convert", "uplink", "-o", pipe, frames).output();

        assertThat(comparison.get(60, TimeUnit.SECONDS)).isEmpty();
    }

    @Test
    void aDeviceIsWrittenAndAPlaceThatCannotBeIsNamed() {
        assertThat(traugw("convert", "uplink", "-o", "/dev/null", frames).status())
                .isZero();
        assertThat(traugw("convert", "uplink", "-o", Outside.file("/dev/full"), frames)
                        .status())
                .isOne();
        assertThat(traugw("convert", "uplink", "-o", folder.resolve("no/out"), frames)
                        .refusal())
                .contains("no/out: no such file");
        assertThat(traugw("convert", "uplink", "-o", folder, frames).refusal()).contains(folder.toString());
    }
}
