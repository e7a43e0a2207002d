package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A program that runs in the lab's folder, and adds to its log there each time that it is started. */
final class Daemon {
    private final String name;
    private final Path log;
    private final ProcessBuilder builder;
    private @Nullable Process process;
    private int logStart;

    Daemon(String name, Path folder, List<String> command) throws IOException {
        this.name = name;
        log = Files.write(folder.resolve(name + ".log"), new byte[0]);
        builder = new ProcessBuilder(Tool.tethered(command))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    }

    Map<String, String> environment() {
        return builder.environment();
    }

    /** The program lives no longer than the calling thread. */
    void start() throws IOException {
        logStart = (int) Files.size(log);
        process = builder.start();
    }

    /** Sends SIGKILL, and waits for the end. */
    void kill() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
            process = null;
        }
    }

    /** Throws if the program has ended without being killed. */
    void requireNotEnded() throws IOException {
        if (process != null && !process.isAlive()) {
            throw new LabFailure(name + " has ended with status " + process.exitValue() + "; see " + log);
        }
    }

    /** Tells whether the program has logged a text since it was last started. */
    boolean hasLogged(String text) throws IOException {
        return Files.readString(log, StandardCharsets.ISO_8859_1).indexOf(text, logStart) >= 0;
    }

    @Override
    public String toString() {
        return name;
    }
}
