package org.traugw.bench;

import java.io.IOException;
import java.util.concurrent.TimeUnit;

/** Many calls that begin to talk in the same instant, on a gateway that has carried none. */
final class Burst {
    private static final int SECONDS = 10;

    private Burst() {}

    /** The cold gateway's turn also warms the generator. */
    static void run(GatewayProcess.Setup setup, int calls) throws IOException, InterruptedException {
        System.out.println(
                "| The gateway | Delay at 99% | At 99.9% | Longest | Frames lost |\n" + "|---".repeat(5) + "|");
        try (GatewayProcess process = new GatewayProcess(setup, GatewayProcess.lines(calls))) {
            measure("Just started", process, calls);
        }
        try (GatewayProcess process = new GatewayProcess(setup, GatewayProcess.lines(calls))) {
            measure("Warm", process.warmed(), calls);
        }
    }

    private static void measure(String state, GatewayProcess process, int calls)
            throws IOException, InterruptedException {
        try (Playback load = new Playback(process.config, calls)) {
            load.arriveAtOnce();
            Thread.sleep(TimeUnit.SECONDS.toMillis(SECONDS));
            Figures figures = new Figures(0, load.takeDelays());
            Playback.Frames frames = load.finish();
            System.out.printf(
                    "| %s | %.1f ms | %.1f ms | %.1f ms | %d of %d |%n",
                    state, figures.millis(99), figures.millis(99.9), figures.millis(100), frames.lost(), frames.sent());
        }
    }
}
