package org.traugw.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;

/** Sets JMH's figures beside libosmotrau's on the same frames. Debian's has only FR and EFR, so the rest is held to EFR. */
final class CodecComparison {
    private static final int ROUNDS = 5;

    /** Nanoseconds for a call and frame, and the octets that we allocate for it. */
    private record Round(double ours, double theirs, double allocated) {
        double ratio() {
            return theirs / ours;
        }
    }

    private CodecComparison() {}

    static void run(List<String> only) throws IOException, InterruptedException, RunnerException, NoSuchFieldException {
        List<String> all = List.of(CodecBenchmark.class
                .getField("service")
                .getAnnotation(Param.class)
                .value());
        System.out.println(
                "| Service | traugw, ns | libosmotrau, ns | Ratio | Its range | Octets allocated |\n|---|---|---|---|---|---|");
        for (String service : only.isEmpty() ? all : only) {
            List<Round> rounds = new ArrayList<>();
            while (rounds.size() < ROUNDS) {
                rounds.add(round(service));
            }
            rounds.sort(Comparator.comparingDouble(Round::ratio));
            Round median = rounds.get(ROUNDS / 2);
            System.out.printf(
                    "| %s | %.0f | %.0f | %.1f | %.1f to %.1f | %.2f |%n",
                    service,
                    median.ours,
                    median.theirs,
                    median.ratio(),
                    rounds.get(0).ratio(),
                    rounds.get(ROUNDS - 1).ratio(),
                    median.allocated);
        }
    }

    /** The machine's speed changes from minute to minute, so the peer follows each fork of JMH at once. */
    private static Round round(String service) throws IOException, InterruptedException, RunnerException {
        Options options = new OptionsBuilder()
                .include(CodecBenchmark.class.getName())
                .param("service", service)
                .jvmArgs("-XX:+UseSerialGC")
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .output(Bench.file("jmh.log").toString())
                .build();
        RunResult result = new Runner(options).runSingle();
        return new Round(
                result.getPrimaryResult().getStatistics().getPercentile(50),
                peer(service.startsWith("fr/") ? Codec.FR : Codec.EFR),
                Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                        .getScore());
    }

    private static double peer(Codec codec) throws IOException, InterruptedException {
        Path recording = Files.write(Bench.file("recording.bin"), Recording.of(codec, Rate.KBIT_16));
        Process peer = new ProcessBuilder(
                        Bench.file("osmotrau-peer").toString(), recording.toString(), "" + Recording.TIMESLOTS, "2")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String[] figures = String.valueOf(peer.inputReader().readLine()).split(" ", -1);
        if (peer.waitFor() != 0 || Double.parseDouble(figures[1]) < 0.99) {
            throw new IOException("libosmotrau did not convert the frames: " + String.join(" ", figures));
        }
        return Double.parseDouble(figures[0]);
    }
}
