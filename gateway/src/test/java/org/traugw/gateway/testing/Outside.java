package org.traugw.gateway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;

/** What tests use from outside the JVM. A missing folder or program skips the test, or with CI=true fails it. */
public final class Outside {
    private static final int TIME_LIMIT_SECONDS = 120;

    private Outside() {}

    /** Returns the folder of recordings from real equipment, which lies beside the project. */
    public static Path captures() {
        return folder("../shared/captures");
    }

    /** Returns the folder of synthetic conversion cases. */
    public static Path vectors() {
        return folder("gateway/src/test/resources/vectors");
    }

    /** Returns a file that a system package brings. */
    public static Path file(String path) {
        return Files.exists(Path.of(path)) ? Path.of(path) : missing(path + " is missing");
    }

    /** Finds a program on PATH. */
    public static Path program(String name) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst()
                .orElseGet(() -> missing(name + " is not on PATH"));
    }

    /** Runs a program to its end, asserts that it succeeds, and returns its standard output. */
    public static String run(String... command) {
        if (!command[0].contains(File.separator)) {
            program(command[0]);
        }
        try {
            // Files, because a full pipe would block the program.
            Path out = Files.createTempFile("traugw", ".out");
            Path err = Files.createTempFile("traugw", ".err");
            try {
                return run(new ProcessBuilder(command), out, err);
            } finally {
                Files.delete(out);
                Files.delete(err);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AssertionError("interrupted while running " + command[0], e);
        }
    }

    private static String run(ProcessBuilder builder, Path out, Path err) throws IOException, InterruptedException {
        Process process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        try {
            process.getOutputStream().close();
            assertThat(process.waitFor(TIME_LIMIT_SECONDS, TimeUnit.SECONDS))
                    .as("%s ends within %d s", builder.command(), TIME_LIMIT_SECONDS)
                    .isTrue();
            assertThat(process.exitValue())
                    .as("exit status of %s, which said: %s", builder.command(), text(err))
                    .isZero();
            return text(out);
        } finally {
            process.destroyForcibly();
        }
    }

    private static String text(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    }

    private static Path folder(String fromRoot) {
        Path folder = Path.of(System.getProperty("traugw.root", ".."))
                .resolve(fromRoot)
                .toAbsolutePath()
                .normalize();
        return Files.isDirectory(folder) ? folder : missing(folder + " is missing");
    }

    /** Skips the test, or with CI=true fails it. */
    public static Path missing(String reason) {
        if ("true".equals(System.getenv("CI"))) {
            throw new AssertionError(reason + ", and nothing may be skipped in CI");
        }
        // Maven counts skipped tests, but does not print their reasons.
        System.err.println("Skipping a test: " + reason);
        return Assumptions.abort(reason);
    }
}
