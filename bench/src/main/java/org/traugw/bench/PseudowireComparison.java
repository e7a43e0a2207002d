package org.traugw.bench;

import java.io.IOException;

/** What finding and making the E1's frames costs: lines of 31 timeslots full of two-way AMR calls, on either pseudowire. */
final class PseudowireComparison {
    private static final int CALLS_PER_LINE = 124;

    private PseudowireComparison() {}

    /** The two take turns, so that a machine whose speed drifts favours neither. */
    static void run(int lines, int seconds, int rounds) throws IOException, InterruptedException {

        double cesopsn = 0;
        double satop = 0;
        for (int round = 0; round < rounds; round++) {
            cesopsn += measure("cesopsn", lines, seconds) / rounds;
            satop += measure("satop", lines, seconds) / rounds;
        }
        System.out.printf("%n| | SAToP | CESoPSN | Ratio |%n|---|---|---|---|%n");
        System.out.printf("| CPU for a line and 20 ms, µs | %.0f | %.0f | %.2f |%n", satop, cesopsn, satop / cesopsn);
    }

    private static double measure(String tunnel, int lines, int seconds) throws IOException, InterruptedException {
        try (GatewayProcess process =
                        new GatewayProcess(new GatewayProcess.Setup().on(tunnel), lines, "timeslots: [1-31]");
                Playback load = new Playback(process.warmed().config, lines * CALLS_PER_LINE)) {
            load.arriveInTurn();
            process.awaitCompiler();
            double micros = Figures.measure(process.process, lines, seconds);
            Playback.Frames frames = load.finish();
            System.out.printf(
                    "%s: %.0f µs for a line and 20 ms; frames lost: %d of %d%n",
                    tunnel, micros, frames.lost(), frames.sent());
            return micros;
        }
    }
}
