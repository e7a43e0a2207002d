package org.traugw.bench;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.tools.sim.FreePorts;
import picocli.CommandLine.Option;

/** The packaged gateway in a process of its own, with the launcher's JVM options, on lines of 120 sub-slots. */
final class GatewayProcess implements AutoCloseable {
    static final int CALLS_PER_LINE = 120;

    /** So few records that the soak's history is soon full, after which its heap must not grow. */
    static final int HISTORY = 200;

    /** Finds a compiler thread's user time in its line of proc_pid_stat(5), in hundredths of a second. */
    private static final Pattern COMPILER = Pattern.compile("CompilerThre\\)(?: \\S+){11} (\\d+)");

    private static final int RESTING_TICKS = 2;
    private static final long RESTING_NANOS_A_SECOND = 100_000_000;

    private static final Pattern PAUSE = Pattern.compile("\\[([\\d.]+)s].* Pause .* ([\\d.]+)ms");

    /** What a benchmark's user can choose of the gateway. */
    static final class Setup {
        @Option(names = "--tunnel", split = ",", description = "cesopsn, octoi or satop, for the lines in turn.")
        private List<String> tunnels = List.of("cesopsn");

        @Option(names = "--packet-ms", description = "Of the tunnel's packets. Default: ${DEFAULT-VALUE}.")
        private int packetMillis = 4;

        @Option(names = "--no-io-uring", description = "As in a container that forbids it.")
        private boolean noIoUring;

        @Option(names = "--multiplex", description = "The gateway's RTP by TS 48.103 5.5.")
        private boolean multiplex;

        /** The generator has a core to itself only if the gateway keeps to the other. */
        @Option(names = "--threads", description = "The gateway's event loops. Default: ${DEFAULT-VALUE}.")
        private int threads = 1;

        private boolean osmux;

        Setup on(String... types) {
            tunnels = List.of(types);
            return this;
        }

        Setup withMultiplexAndOsmux() {
            multiplex = true;
            osmux = true;
            return this;
        }

        String tunnel() {
            return String.join(", ", tunnels);
        }

        private String carriers() {
            return (multiplex ? ", multiplex: {port: 2000}" : "") + (osmux ? ", osmux: {port: 1984}" : "");
        }
    }

    final Process process;
    final Config config;
    final double secondsToReady;

    private final Path collections = Bench.file("gc.log");
    private final long started;
    private final int http;

    GatewayProcess(String tunnel, int lines) throws IOException, InterruptedException {
        this(new Setup().on(tunnel), lines, "timeslots: [1-30]");
    }

    GatewayProcess(Setup setup, int lines) throws IOException, InterruptedException {
        this(setup, lines, "timeslots: [1-30], packet-frames: " + 8 * setup.packetMillis);
    }

    /** Takes the keys that say what each line's timeslots are for. */
    GatewayProcess(Setup setup, int lines, String timeslots) throws IOException, InterruptedException {

        http = FreePorts.block(3 + 2 * lines);
        StringBuilder text = new StringBuilder("""
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "127.0.0.1:%d"}
                %s
                threads: %d
                io-uring: %b
                drain-s: 0
                log: {level: error}
                history: {calls: %d}
                rtp: {ports: 2000-19999, jitter-buffer: {min-ms: 100, max-ms: 500, data-ms: 400}%s}
                tunnels:
                """.formatted(
                        http,
                        http + 1,
                        timeslots.contains("lapd")
                                ? "signalling: {listen: '127.0.0.1:%d'}".formatted(http + 2 + 2 * lines)
                                : "",
                        setup.threads,
                        !setup.noIoUring,
                        HISTORY,
                        setup.carriers()));
        for (int line = 0; line < lines; line++) {
            String tunnel = setup.tunnels.get(line % setup.tunnels.size());
            String ends = tunnel.equals("octoi")
                    ? "account: site-%d, listen: '127.0.0.1:%d'".formatted(line, http + 2)
                    : "listen: '127.0.0.1:%d', peer: '127.0.0.1:%d'"
                            .formatted(http + 2 + 2 * line, http + 3 + 2 * line);
            text.append("  - {line: %d, type: %s, %s, %s}%n".formatted(line, tunnel, timeslots, ends));
        }
        Path file = Files.writeString(Bench.file("gateway.yaml"), text);
        config = ConfigFile.load(file);

        ProcessBuilder builder =
                new ProcessBuilder(System.getProperty("bench.gateway"), "run", file.toString()).inheritIO();
        builder.environment()
                .merge("JAVA_OPTS", "-Xlog:gc:file=" + collections + "::filecount=0", (own, ours) -> own + " " + ours);
        started = System.nanoTime();
        process = builder.start();
        while (!get("/readyz").startsWith("ready")) {
            if (!process.isAlive()) {
                throw new IOException("the gateway did not start");
            }
            Thread.sleep(20);
        }
        secondsToReady = uptime();
    }

    /** Returns how many lines so many calls need. */
    static int lines(int calls) {
        return (calls + CALLS_PER_LINE - 1) / CALLS_PER_LINE;
    }

    /** Waits for the end of its rehearsal, which takes a whole core. */
    GatewayProcess warmed() throws InterruptedException {
        long before;
        do {
            before = Figures.cpuNanos(process);
            Thread.sleep(1000);
        } while (Figures.cpuNanos(process) - before > RESTING_NANOS_A_SECOND);
        return this;
    }

    String get(String path) {
        try (InputStream in =
                URI.create("http://127.0.0.1:" + http + path).toURL().openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            return "";
        }
    }

    /** Returns the sum of the samples whose lines start with a match of a pattern. */
    long metric(String pattern) {
        return (long) Pattern.compile("(?m)^" + pattern + ".* ([\\d.E]+)$")
                .matcher(get("/metrics"))
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group(1)))
                .sum();
    }

    /** Waits until the JIT compilers have had a second with next to nothing to do. */
    void awaitCompiler() throws IOException, InterruptedException {
        long before;
        do {
            before = compilerTicks();
            Thread.sleep(1000);
        } while (compilerTicks() - before > RESTING_TICKS);
    }

    private long compilerTicks() throws IOException {
        long ticks = 0;
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/" + process.pid() + "/task"))) {
            for (Path thread : threads) {
                try {
                    Matcher compiler = COMPILER.matcher(Files.readString(thread.resolve("stat")));
                    ticks += compiler.find() ? Long.parseLong(compiler.group(1)) : 0;
                } catch (IOException e) {
                    // The thread has ended.
                }
            }
        }
        return ticks;
    }

    double uptime() {
        return (System.nanoTime() - started) / 1e9;
    }

    long residentMegabytes() throws IOException {
        return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .filter(line -> line.startsWith("VmRSS:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
                .sum();
    }

    /** Returns the collector's pauses, in milliseconds, from a moment of the process's life on. */
    DoubleSummaryStatistics pausesSince(double uptime) throws IOException {
        return PAUSE.matcher(Files.readString(collections))
                .results()
                .filter(pause -> Double.parseDouble(pause.group(1)) >= uptime)
                .mapToDouble(pause -> Double.parseDouble(pause.group(2)))
                .summaryStatistics();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit()
                .orTimeout(10, TimeUnit.SECONDS)
                .exceptionally(late -> process.destroyForcibly())
                .join();
    }
}
