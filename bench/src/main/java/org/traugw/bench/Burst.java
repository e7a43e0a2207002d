package org.traugw.bench;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.tools.load.Load;

/** Many calls that begin to talk in the same instant, on a gateway that has carried none. */
final class Burst {
    private static final int SECONDS = 10;

    /** A gateway that rehearses takes a whole core, and one that has finished next to nothing. */
    private static final long RESTING_NANOS_A_SECOND = 100_000_000;

    private Burst() {}

    static void run(int calls) throws IOException, InterruptedException {
        LoadComparison.warmGenerator();
        System.out.println(
                "| The gateway | Delay at 99% | At 99.9% | Longest | Frames lost |\n" + "|---".repeat(5) + "|");
        measure("Just started", calls, false);
        measure("Warm", calls, true);
    }

    private static void awaitWarm(Process gateway) throws IOException, InterruptedException {
        long before;
        do {
            before = Figures.cpuNanos(gateway);
            Thread.sleep(1000);
        } while (Figures.cpuNanos(gateway) - before > RESTING_NANOS_A_SECOND);
    }

    private static void measure(String state, int calls, boolean warm) throws IOException, InterruptedException {
        try (GatewayProcess process = new GatewayProcess("octoi", LoadComparison.lines(calls));
                Load load = new Load(process.config)) {
            if (warm) {
                awaitWarm(process.process);
            }
            List<Endpoint> endpoints =
                    Load.endpoints(process.config, Rate.KBIT_16).subList(0, calls);
            load.connect(endpoints);
            for (Endpoint endpoint : endpoints) {
                load.call(endpoint, Codec.AMR);
            }
            load.speak(Integer.MAX_VALUE);
            Thread.sleep(TimeUnit.SECONDS.toMillis(SECONDS));
            Load.Result result = load.finish();
            Figures figures = new Figures(0, result.delays());
            System.out.printf(
                    "| %s | %.1f ms | %.1f ms | %.1f ms | %d of %d |%n",
                    state,
                    figures.millis(99),
                    figures.millis(99.9),
                    figures.millis(100),
                    result.lost(),
                    result.uplinkSent() + result.downlinkSent());
        }
    }
}
