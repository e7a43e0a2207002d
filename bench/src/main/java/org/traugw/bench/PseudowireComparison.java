package org.traugw.bench;

import java.io.IOException;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.tools.load.Load;

/** What finding and making the E1's frames costs: lines of 31 timeslots full of two-way AMR calls, on either pseudowire. */
final class PseudowireComparison {
    private static final int WARM_UP_MILLIS = 10_000;

    private PseudowireComparison() {}

    /** The two take turns, so that a machine whose speed drifts favours neither. */
    static void run(int lines, int seconds, int rounds) throws IOException, InterruptedException {
        LoadComparison.warmGenerator();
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
        try (GatewayProcess process = new GatewayProcess(new GatewayProcess.Setup().on(tunnel), lines, "timeslots: [1-31]");
                Load load = new Load(process.config)) {
            List<Endpoint> endpoints = Load.endpoints(process.config, Rate.KBIT_16);
            LoadComparison.setUp(load, endpoints, Codec.AMR);
            Thread.sleep(WARM_UP_MILLIS);
            double micros = Figures.measure(process.process, lines, seconds);
            Load.Result result = load.finish();
            System.out.printf(
                    "%s, %d calls: %.0f µs for a line and 20 ms; frames lost: %d of %d; invalid: %d%n",
                    tunnel,
                    endpoints.size(),
                    micros,
                    result.lost(),
                    result.uplinkSent() + result.downlinkSent(),
                    result.invalid());
            return micros;
        }
    }
}
