package org.traugw.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.gateway.tools.load.Load;

/** Raises the number of calls until frames are lost or late, with a fresh gateway for each step. */
final class Scaling {
    private static final int FIRST = 240;
    private static final int LAST = 8000;
    private static final int IDLE_SUB_SLOTS = 3840;
    private static final int SETTLING_SECONDS = 12;

    /** A frame that is later than this has missed its turn. */
    private static final double TOO_LATE_MILLIS = 20;

    private Scaling() {}

    static void run(int seconds, int step, Path plot) throws IOException, InterruptedException {
        LoadComparison.warmGenerator();
        List<Plot.Point> points = new ArrayList<>();
        System.out.println(
                "| Calls | CPU for a call and frame, µs | Delay at 99%, ms | Frames lost | Resident, MB |\n|---|---|---|---|---|");
        for (int calls = FIRST; calls <= LAST; calls = (calls / step + 1) * step) {
            try (GatewayProcess process = new GatewayProcess("octoi", LoadComparison.lines(calls));
                    Load load = new Load(process.config)) {
                LoadComparison.setUp(
                        load, Load.endpoints(process.config, Rate.KBIT_16).subList(0, calls), Codec.AMR);

                Thread.sleep(1000L * SETTLING_SECONDS);
                load.resetDelays();
                double cpu = Figures.measure(process.process, calls, seconds);
                Load.Result result = load.finish();
                double delay = new Figures(cpu, result.delays()).millis(99);
                System.out.printf(
                        "| %d | %.2f | %.2f | %d | %d |%n",
                        calls, cpu, delay, result.lost(), process.residentMegabytes());
                if (result.lost() > 0 || delay > TOO_LATE_MILLIS) {
                    break;
                }
                points.add(new Plot.Point(calls, cpu, delay));
            }
        }
        System.out.printf("%nAn idle sub-slot, among %d: %.2f µs for 20 ms%n", IDLE_SUB_SLOTS, idle(seconds));
        if (!points.isEmpty()) {
            Files.writeString(plot, Plot.svg(points));
        }
    }

    private static double idle(int seconds) throws IOException, InterruptedException {
        try (GatewayProcess process = new GatewayProcess("octoi", LoadComparison.lines(IDLE_SUB_SLOTS));
                Load load = new Load(process.config)) {
            load.connect(Load.endpoints(process.config, Rate.KBIT_16));
            Thread.sleep(1000L * SETTLING_SECONDS);
            return Figures.measure(process.process, IDLE_SUB_SLOTS, seconds);
        }
    }
}
