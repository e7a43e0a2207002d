package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Outside;

/** A program in the background. Its standard output and error go to one file, as they do in a container. */
final class Program implements AutoCloseable {
    /** How long to wait for anything, on a machine that may be busy. */
    static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Path output;
    private final Process process;

    Program(Path folder, String... command) throws IOException {
        output = Files.createTempFile(folder, "output", ".txt");
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    /** Starts a gateway, and waits until it is ready. */
    static Program gateway(Path config, Http http) throws IOException {
        return new Program(config.getParent(), Project.launcher(), "run", config.toString())
                .awaitUntil(() -> http.get("/readyz").statusCode() == 200);
    }

    /** Starts simulated calls that last until SIGTERM, and waits until they are up. */
    static Program calls(Path config, int count) throws IOException {
        Program load = new Program(
                config.getParent(),
                Project.launcher(),
                "load",
                config.toString(),
                "--calls=" + count,
                "--codec=amr,efr,fr",
                "--seconds=300");
        return load.awaitUntil(() -> load.output().contains("calls are up"));
    }

    /** Waits for a condition, taking an exception for "not yet". If it never comes, the program is ended. */
    Program awaitUntil(Callable<Boolean> condition) throws IOException {
        try {
            await().atMost(PATIENCE)
                    .ignoreExceptions()
                    .failFast(() -> !process.isAlive())
                    .until(condition);
            return this;
        } catch (RuntimeException e) {
            close();
            throw new AssertionError("waited in vain for a program that said: " + output(), e);
        }
    }

    String output() throws IOException {
        return Files.readString(output);
    }

    long pid() {
        return process.pid();
    }

    /** Returns the ids of its threads whose names start so. */
    List<String> threads(String name) throws IOException {
        List<String> ids = new ArrayList<>();
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + pid() + "/task"))) {
            for (Path thread : threads.toList()) {
                if (Files.readString(thread.resolve("comm")).startsWith(name)) {
                    ids.add(thread.getFileName().toString());
                }
            }
        }
        return ids;
    }

    void signal(String name) {
        Outside.run("sh", "-c", "kill -" + name + " " + pid());
    }

    void sigterm() {
        process.destroy();
    }

    int awaitExit() throws InterruptedException {
        return awaitExit(PATIENCE);
    }

    int awaitExit(Duration patience) throws InterruptedException {
        assertThat(process.waitFor(patience.toSeconds(), TimeUnit.SECONDS))
                .as("the program ends")
                .isTrue();
        return process.exitValue();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
