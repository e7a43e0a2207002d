package org.traugw.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;

/** Sets JMH's figures beside libosmotrau's on the same frames. Debian's has only FR and EFR, so the rest is held to EFR. */
final class CodecComparison {
    private CodecComparison() {}

    static void run(List<String> only) throws IOException, InterruptedException, RunnerException {
        double fr = peer(Codec.FR);
        double efr = peer(Codec.EFR);
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(CodecBenchmark.class.getName())
                .jvmArgs("-XX:+UseSerialGC")
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .output(Bench.file("jmh.log").toString());
        if (!only.isEmpty()) {
            options.param("service", only.toArray(String[]::new));
        }
        Collection<RunResult> results = new Runner(options.build()).run();
        // Before and after, so that a noisy moment cannot flatter us.
        fr = Math.min(fr, peer(Codec.FR));
        efr = Math.min(efr, peer(Codec.EFR));

        System.out.println(
                "| Service | traugw, ns | libosmotrau, ns | Ratio | Octets allocated |\n|---|---|---|---|---|");
        for (RunResult result : results) {
            String service = result.getParams().getParam("service");
            double ours = result.getPrimaryResult().getStatistics().getPercentile(50);
            double theirs = service.startsWith("fr/") ? fr : efr;
            double allocated = Objects.requireNonNull(
                            result.getSecondaryResults().get("gc.alloc.rate.norm"))
                    .getScore();
            System.out.printf("| %s | %.0f | %.0f | %.1f | %.2f |%n", service, ours, theirs, theirs / ours, allocated);
        }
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
