package org.traugw.gateway.fuzz;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.AppenderBase;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.text.Names;

/** Runs Jazzer on one {@link Target}; or on {@code all}, when the first octet of an input chooses. */
public final class Fuzzer {
    private static final Queue<Throwable> LOGGED = new ConcurrentLinkedQueue<>();
    private static final String CHOSEN = System.getProperty("fuzz.target", "all");

    private Fuzzer() {}

    /** Takes the target, a folder to work in, and options for libFuzzer. */
    public static void main(String[] args) throws IOException, InterruptedException {
        System.exit(command(args[0], Path.of(args[1]), List.of(args).subList(2, args.length))
                .inheritIO()
                .start()
                .waitFor());
    }

    static ProcessBuilder command(String chosen, Path folder, List<String> options) throws IOException {
        Path corpus = Files.createDirectories(folder.resolve("corpus"));
        int count = 0;
        for (Target target :
                chosen.equals("all") ? Target.values() : new Target[] {Names.choose(chosen, Target.values())}) {
            for (byte[] seed : target.seeds()) {
                byte[] head = chosen.equals("all") ? new byte[] {(byte) target.ordinal()} : new byte[0];
                Files.write(
                        corpus.resolve("seed-" + count++),
                        ByteBuffer.allocate(head.length + seed.length)
                                .put(head)
                                .put(seed)
                                .array());
            }
        }
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                // Whatever grows from input to input runs out of this.
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-Dfuzz.target=" + chosen,
                // So that no name is ever asked of a name server.
                "-Djdk.net.hosts.file=" + Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost\n"),
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Fuzzer.class.getName(),
                "--instrumentation_includes=org.traugw.**",
                "--instrumentation_excludes=org.traugw.gateway.testing.**:org.traugw.gateway.fuzz.**",
                "--custom_hook_includes=org.traugw.**",
                "--reproducer_path=" + folder,
                "-artifact_prefix=" + folder + "/",
                "-timeout=30",
                "-max_len=6000",
                corpus.toString()));
        command.addAll(options);
        return new ProcessBuilder(command);
    }

    /** The gateway keeps a bug from spreading by logging it, so a logged error is a finding too. */
    public static void fuzzerInitialize() {
        var root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                if (event.getThrowableProxy() instanceof ThrowableProxy proxy) {
                    LOGGED.add(proxy.getThrowable());
                }
            }
        };
        appender.start();
        root.detachAndStopAllAppenders();
        root.addAppender(appender);
        root.setLevel(Level.WARN);
    }

    public static void fuzzerTestOneInput(byte[] input) throws Throwable {
        if (!CHOSEN.equals("all")) {
            Names.choose(CHOSEN, Target.values()).accept(input);
        } else if (input.length > 0) {
            Target.values()[(input[0] & 0xff) % Target.values().length].accept(
                    Arrays.copyOfRange(input, 1, input.length));
        }
        if (!LOGGED.isEmpty()) {
            throw LOGGED.remove();
        }
    }
}
