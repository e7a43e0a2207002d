package org.traugw.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.Samples;

/** What a signalling timeslot costs beside a call. Each line has one that turns busy and idle by turns. */
final class SignallingCost {
    private static final int LINES = 32;
    private static final int CALLS = 480;
    private static final int SIGNALLING_PER_LINE = 8;
    private static final int WARM_UP_SECONDS = 15;
    /** About as long as a measurement result, which is most of what a busy link carries. */
    private static final int FRAME_OCTETS = 48;

    private SignallingCost() {}

    static void run(int seconds) throws IOException, InterruptedException {
        double without = withoutSignalling(seconds);
        try (GatewayProcess process = new GatewayProcess(
                        new GatewayProcess.Setup().on("octoi"), LINES, "lapd: [1-8], timeslots: [9-12]");
                Load load = new Load(process.config);
                BusyBsc bsc = new BusyBsc(
                        Objects.requireNonNull(process.config.signalling()).listen(),
                        LINES,
                        Samples.lapdFrame(1, FRAME_OCTETS))) {
            List<Endpoint> endpoints = Load.endpoints(process.config, Rate.KBIT_16);
            load.connect(endpoints);
            measure(process, load, bsc, FRAME_OCTETS, WARM_UP_SECONDS);
            double[] idle = new double[seconds];
            double[] extra = new double[seconds];
            for (int turn = 0; turn < seconds; turn++) {
                double busy = measure(process, load, bsc, FRAME_OCTETS, 1);
                idle[turn] = measure(process, load, bsc, 0, 1);
                extra[turn] = busy - idle[turn];
            }
            SimulatedCalls.setUp(load, endpoints.subList(0, CALLS), Codec.AMR);
            double call = (settled(process, seconds) - median(idle)) / CALLS;
            double flags = (median(idle) - without) / (LINES * SIGNALLING_PER_LINE);
            double frames = flags + median(extra) / LINES;
            System.out.printf("| For 20 ms | CPU, µs | Calls |%n|---|---|---|%n| A call | %.1f | 1 |%n", call);
            System.out.printf("| A signalling timeslot on flags | %.1f | %.2f |%n", flags, flags / call);
            System.out.printf("| One that is full both ways | %.1f | %.2f |%n%n", frames, frames / call);
            System.out.printf(
                    "Frames: %d uplink, of which %d arrived; %d downlink; %d dropped%n",
                    process.metric("traugw_lapd_frames_total.*uplink"),
                    bsc.received(),
                    process.metric("traugw_lapd_frames_total.*downlink"),
                    process.metric("traugw_lapd_dropped_frames_total"));
        }
    }

    /** Returns the cost of the same lines with only their idle traffic timeslots. */
    private static double withoutSignalling(int seconds) throws IOException, InterruptedException {
        try (GatewayProcess process =
                        new GatewayProcess(new GatewayProcess.Setup().on("octoi"), LINES, "timeslots: [9-12]");
                Load load = new Load(process.config)) {
            load.connect(Load.endpoints(process.config, Rate.KBIT_16));
            return settled(process, seconds);
        }
    }

    /** Lets the compiler finish, and returns the median of so many single seconds. */
    private static double settled(GatewayProcess process, int seconds) throws InterruptedException {
        Thread.sleep(1000L * WARM_UP_SECONDS);
        double[] cpu = new double[seconds];
        for (int second = 0; second < seconds; second++) {
            cpu[second] = Figures.measure(process.process, 1, 1);
        }
        return median(cpu);
    }

    private static double measure(GatewayProcess process, Load load, BusyBsc bsc, int frameOctets, int seconds)
            throws InterruptedException {
        load.signal(frameOctets);
        // By then the gateway has heard the TEI, and sends to its timeslot alone.
        Thread.sleep(200);
        bsc.setBusy(frameOctets > 0);
        return Figures.measure(process.process, 1, seconds);
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
