package org.traugw.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;
import org.traugw.gateway.net.Priority;
import org.traugw.gateway.text.Names;

/** What it costs the calls to be diagnosed, scraped and shown on a page. The watchers take turns on one gateway. */
final class Watching {
    private enum Watcher {
        NOBODY,
        /** One scrape in each turn, which is more than Prometheus makes. */
        PROMETHEUS,
        /** With every line on the screen. */
        STATUS_PAGE
    }

    /** What the threads of one name have used so far. */
    private record Usage(double cpuMillis, long allocated) {}

    private static final int POLL_MILLIS = 2000;
    private static final int POLLS_PER_TURN = 2;
    private static final Pattern THREAD =
            Pattern.compile("(?m)^\"([^\"]*)\".* cpu=([\\d.]+)ms .* allocated=(\\d+)([BKMG])");

    private final GatewayProcess process;
    private final int lines;

    private Watching(GatewayProcess process, int lines) {
        this.process = process;
        this.lines = lines;
    }

    static void run(GatewayProcess.Setup setup, int calls, int rounds) throws IOException, InterruptedException {
        int lines = GatewayProcess.lines(calls);
        try (GatewayProcess process = new GatewayProcess(setup, lines).warmed();
                Playback load = new Playback(process.config, calls)) {
            load.arriveInTurn();
            // This thread plays the watchers, which in service are on another host.
            Priority.idleThisThread();
            Watching watching = new Watching(process, lines);
            watching.takeTurns(load, 1);
            process.awaitCompiler();
            watching.printDiagnosis(calls);
            System.out.println("| Watched by | Delay at 50% | At 99% | At 99.9% |\n" + "|---".repeat(4) + "|");
            watching.takeTurns(load, rounds).forEach((watcher, delays) -> {
                Figures figures = new Figures(0, delays);
                System.out.printf(
                        "| %s | %.2f ms | %.1f ms | %.1f ms |%n",
                        Names.label(watcher), figures.millis(50), figures.millis(99), figures.millis(99.9));
            });
        }
    }

    private void printDiagnosis(int calls) throws IOException, InterruptedException {
        int seconds = 10;
        String before = threads();
        long cpuBefore = Figures.cpuNanos(process.process);
        Thread.sleep(1000L * seconds);
        double cpuMillis = (Figures.cpuNanos(process.process) - cpuBefore) / 1e6;
        String after = threads();
        System.out.printf(
                "%d calls. The diagnosis takes %.1f%% of the gateway's CPU. The media loop allocates %.2f bytes for a call and frame.%n%n",
                calls,
                100 * (usage(after, "diagnosis").cpuMillis - usage(before, "diagnosis").cpuMillis) / cpuMillis,
                (usage(after, "media").allocated - usage(before, "media").allocated) / (50.0 * seconds * calls));
    }

    private Map<Watcher, Histogram> takeTurns(Playback load, int rounds) throws InterruptedException {
        Map<Watcher, Histogram> delays = new EnumMap<>(Watcher.class);
        for (int round = 0; round < rounds; round++) {
            for (Watcher watcher : Watcher.values()) {
                load.takeDelays();
                for (int poll = 0; poll < POLLS_PER_TURN; poll++) {
                    look(watcher, poll);
                    Thread.sleep(POLL_MILLIS);
                }
                delays.computeIfAbsent(watcher, unused -> new Histogram(3)).add(load.takeDelays());
            }
        }
        return delays;
    }

    private void look(Watcher watcher, int poll) {
        if (watcher == Watcher.PROMETHEUS && poll == 0) {
            process.get("/metrics");
        } else if (watcher == Watcher.STATUS_PAGE) {
            List.of("status", "lines", "problems").forEach(route -> process.get("/api/v1/" + route));
            for (int line = 0; line < lines; line++) {
                process.get("/api/v1/overview/subslots?line=" + line);
            }
        }
    }

    private String threads() throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process dump = new ProcessBuilder(jcmd, Long.toString(process.process.pid()), "Thread.print", "-e").start();
        return new String(dump.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private static Usage usage(String threads, String name) {
        List<MatchResult> found = THREAD.matcher(threads)
                .results()
                .filter(thread -> thread.group(1).startsWith(name))
                .toList();
        if (found.isEmpty()) {
            throw new IllegalStateException("jcmd shows no thread '" + name + "'");
        }
        return new Usage(
                found.stream()
                        .mapToDouble(thread -> Double.parseDouble(thread.group(2)))
                        .sum(),
                found.stream()
                        .mapToLong(thread -> Long.parseLong(thread.group(3)) << (10 * "BKMG".indexOf(thread.group(4))))
                        .sum());
    }
}
