package org.traugw.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Two-way AMR calls through a gateway that has just warmed up, with the C loop before and after. */
final class LoadComparison {
    /** As often as Prometheus would. */
    private static final int SCRAPE_SECONDS = 15;

    private static final String KERNEL_DROPS = "traugw_kernel_dropped_packets_total";

    private LoadComparison() {}

    static void run(GatewayProcess.Setup setup, int calls, int seconds) throws IOException, InterruptedException {
        int baselineSeconds = Math.max(5, seconds / 10);
        Figures before = EchoLoop.measure(calls, baselineSeconds);
        List<Long> memory = new ArrayList<>();
        Figures gateway;
        String details;
        try (GatewayProcess process = new GatewayProcess(setup, GatewayProcess.lines(calls)).warmed();
                Playback load = new Playback(process.config, calls)) {
            double talking = process.uptime();
            long kernelDrops = process.metric(KERNEL_DROPS);
            load.arriveInTurn();
            process.awaitCompiler();
            Figures first = new Figures(0, load.takeDelays());
            int rounds = Math.max(1, seconds / SCRAPE_SECONDS);
            long start = System.nanoTime();
            long cpu = Figures.cpuNanos(process.process);
            long ownCpu = Figures.cpuNanos(ProcessHandle.current());
            for (int round = 0; round < rounds; round++) {
                process.get("/metrics");
                Thread.sleep(1000L * seconds / rounds);
                memory.add(process.residentMegabytes());
            }
            double frames = (System.nanoTime() - start) / 20e6 * calls;
            gateway = new Figures((Figures.cpuNanos(process.process) - cpu) / 1e3 / frames, load.takeDelays());
            double generator = (Figures.cpuNanos(ProcessHandle.current()) - ownCpu) / 1e3 / frames;
            DoubleSummaryStatistics pauses = process.pausesSince(talking);
            double octets = load.octetsPerFrame();
            Playback.Frames result = load.finish();
            details = """
                    io_uring: %s
                    Frames lost: %d of %d; the kernel dropped %d packets
                    IP packets toward the MGW: %.1f octets for a frame
                    The generator's CPU for a call and frame: %.2f µs
                    Delay while the calls were set up and their code compiled: %.2f ms at 99%%, %.2f ms at 99.9%%
                    Collector pauses: %d, on average %.2f ms, the longest %.2f ms
                    Resident memory: %d MB at first, %d MB halfway, %d MB at the end
                    Ready after %.1f s
                    """.formatted(
                            process.metric("traugw_io_uring") == 1 ? "on" : "off",
                            result.lost(),
                            result.sent(),
                            process.metric(KERNEL_DROPS) - kernelDrops,
                            octets,
                            generator,
                            first.millis(99),
                            first.millis(99.9),
                            pauses.getCount(),
                            pauses.getAverage(),
                            Math.max(0, pauses.getMax()),
                            memory.get(0),
                            memory.get(memory.size() / 2),
                            memory.get(memory.size() - 1),
                            process.secondsToReady);
        }
        Figures after = EchoLoop.measure(calls, baselineSeconds);
        before.delays().add(after.delays());
        Figures loop = new Figures((before.cpuMicros() + after.cpuMicros()) / 2, before.delays());

        System.out.printf(
                "%d calls on %s for %d s%n%n| | traugw | C loop | Ratio |%n|---|---|---|---|%n",
                calls, setup.tunnel(), seconds);
        row("CPU for a call and frame, µs", gateway.cpuMicros(), loop.cpuMicros());
        for (double percentile : new double[] {50, 99, 99.9}) {
            row("Delay at " + percentile + "%, ms", gateway.millis(percentile), loop.millis(percentile));
        }
        System.out.printf("%n%s", details);
    }

    private static void row(String what, double gateway, double loop) {
        System.out.printf("| %s | %.2f | %.2f | %.2f |%n", what, gateway, loop, gateway / loop);
    }
}
