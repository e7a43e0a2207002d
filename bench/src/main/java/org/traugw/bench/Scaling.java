package org.traugw.bench;

import java.io.IOException;

/** Raises the number of calls on one gateway until frames are lost or late. */
final class Scaling {
    private static final int FIRST = 240;
    private static final int LAST = 3840;
    private static final int SETTLING_MILLIS = 3000;

    /** A frame that is later than this has missed its turn. */
    private static final double TOO_LATE_MILLIS = 20;

    private Scaling() {}

    static void run(GatewayProcess.Setup setup, int seconds, int step) throws IOException, InterruptedException {
        System.out.println(
                "| Calls | CPU for a call and frame, µs | Delay at 99%, ms | Frames lost |\n" + "|---".repeat(4) + "|");
        try (GatewayProcess process = new GatewayProcess(setup, GatewayProcess.lines(LAST)).warmed()) {
            int calls = FIRST;
            while (calls <= LAST && carries(process, calls, seconds)) {
                calls += step;
            }
            try (Playback idle = new Playback(process.config, LAST)) {
                Thread.sleep(SETTLING_MILLIS);
                double cpu = Figures.measure(process.process, LAST, seconds);
                idle.finish();
                System.out.printf("%nAn idle sub-slot, among %d: %.2f µs for 20 ms%n", LAST, cpu);
            }
        }
    }

    private static boolean carries(GatewayProcess process, int calls, int seconds)
            throws IOException, InterruptedException {
        try (Playback load = new Playback(process.config, calls)) {
            load.arriveInTurn();
            process.awaitCompiler();
            Thread.sleep(SETTLING_MILLIS);
            load.takeDelays();
            double cpu = Figures.measure(process.process, calls, seconds);
            double delay = new Figures(cpu, load.takeDelays()).millis(99);
            long lost = load.finish().lost();
            System.out.printf("| %d | %.1f | %.1f | %d |%n", calls, cpu, delay, lost);
            return lost == 0 && delay <= TOO_LATE_MILLIS;
        }
    }
}
