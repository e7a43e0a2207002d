package org.traugw.gateway.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.load.Load;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "load",
        description = "Drives a running gateway with simulated calls, checks every frame, and reports loss and delay.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class LoadCommand implements Callable<Integer> {
    private static final int MAX_SECONDS = 7 * 86_400;
    private static final int SETTLING_MILLIS = 1000;
    private static final int TOLERABLE_LAG_MILLIS = 100;

    @ParentCommand
    private Main main;

    @Parameters(
            paramLabel = "CONFIG",
            description = "The gateway's configuration. We take the place of its tunnels' peers.")
    private Path file;

    @Option(names = "--calls", paramLabel = "N", description = "How many. Default: one on every free sub-slot.")
    private @Nullable Integer calls;

    @Option(names = "--seconds", paramLabel = "S", description = "How long they last. Default: ${DEFAULT-VALUE}.")
    private int seconds = 10;

    @Option(
            names = "--codec",
            paramLabel = "C",
            split = ",",
            defaultValue = "amr",
            description = "Their codecs, in turn. Default: amr.")
    private List<Codec> codecs;

    @Option(
            names = "--rate",
            paramLabel = "R",
            completionCandidates = Main.Rates.class,
            description = "Their sub-slots' kbit/s: 16 (default) or 8.")
    private Rate rate = Rate.KBIT_16;

    @Option(names = "--payload", paramLabel = "P", description = "Their payload format. Default: standard.")
    private PayloadFormat payload = PayloadFormat.STANDARD;

    @Option(names = "--osmux", description = "Asks for Osmux, which carries only AMR. It needs rtp.osmux.")
    private boolean osmux;

    @Option(
            names = "--max-gap",
            paramLabel = "MS",
            description =
                    "For a takeover: frames may be lost, but no call, and no gap in speech may be longer than this.")
    private @Nullable Integer maxGap;

    @Option(names = "--multiplex", description = "Has the MGW multiplex RTP by TS 48.103 5.5. It needs rtp.multiplex.")
    private boolean multiplex;

    /** The worst that was seen while the calls lasted, in milliseconds. */
    private record Worst(long lag, long gap) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        Config config = ConfigFile.load(file);
        List<Endpoint> free = Load.endpoints(config, rate);
        codecs.forEach(codec -> ConvertCommand.check(codec, rate, payload));
        int count = calls == null ? free.size() : calls;
        if (count < 1 || count > free.size()) {
            throw new InputException("--calls: the configuration has room for " + free.size() + " calls, not " + count);
        }
        if (seconds < 1 || seconds > MAX_SECONDS) {
            throw new InputException("--seconds: expected 1 to " + MAX_SECONDS);
        }
        if (maxGap != null && (maxGap < 0 || seconds < 3)) {
            throw new InputException("--max-gap: expected 0 or more, with --seconds of 3 or more");
        }
        if (osmux && multiplex) {
            throw new InputException("--osmux: does not go with --multiplex");
        }
        if (osmux && (!codecs.equals(List.of(Codec.AMR)) || payload != PayloadFormat.STANDARD)) {
            throw new InputException("--osmux: carries only AMR, in a format of its own");
        }
        Logging.warningsOnly();
        CountDownLatch stop = new CountDownLatch(1);
        Signals.onStop(stop::countDown).forEach(main::warn);
        try (Load load = new Load(config)) {
            if (multiplex) {
                load.multiplex();
            }
            load.connect(free.subList(0, count));
            for (int i = 0; i < count; i++) {
                if (osmux) {
                    load.osmuxCall(free.get(i));
                } else {
                    load.call(free.get(i), load.sample(free.get(i), codecs.get(i % codecs.size())), payload, 0);
                }
            }
            main.out().printf("%d calls are up%n", count);
            Thread.sleep(SETTLING_MILLIS);
            load.speak(50L * seconds);
            Worst worst = watch(load, stop);
            Load.Result result = load.finish();
            report(result, worst.lag);
            boolean good = maxGap == null ? judgeFrames(result) : judgeGap(worst.gap, maxGap, load.failedCalls());
            good &= !multiplex || judgeMultiplexing(load.multiplexedCalls(), count);
            return good ? ExitCode.OK : ExitCode.SOFTWARE;
        }
    }

    /** Shows progress until the speech ends. */
    private Worst watch(Load load, CountDownLatch stop) throws InterruptedException {
        int interval = seconds <= 60 ? 1 : 10;
        long lag = 0;
        long gap = 0;
        for (int second = 1; load.isSpeaking() && !stop.await(1, TimeUnit.SECONDS); second++) {
            lag = Math.max(lag, load.lag());
            long lastGap = load.takeLongestGap().toMillis();
            // The silence before the speech and after it is no gap.
            if (second > 1 && second < seconds) {
                gap = Math.max(gap, lastGap);
            }
            if (second % interval == 0 && second <= seconds) {
                Load.Result now = load.result();
                main.out()
                        .printf(
                                "%6d s  frames intact: %d up, %d down  delay p99 %.2f ms%n",
                                second, now.uplinkIntact(), now.downlinkIntact(), millis(now.delays(), 99));
            }
        }
        return new Worst(lag, gap);
    }

    private void report(Load.Result result, long lag) {
        PrintWriter out = main.out();
        Table frames = new Table("FRAMES", "SENT", "INTACT", "LOST");
        frames.add("uplink", result.uplinkSent(), result.uplinkIntact(), result.uplinkSent() - result.uplinkIntact());
        frames.add(
                "downlink",
                result.downlinkSent(),
                result.downlinkIntact(),
                result.downlinkSent() - result.downlinkIntact());
        out.println();
        frames.print(out);
        Histogram delays = result.delays();
        out.printf(
                "Uplink delay, from the tunnel packet to its RTP: p50 %.2f, p99 %.2f, p99.9 %.2f, max %.2f ms%n",
                millis(delays, 50), millis(delays, 99), millis(delays, 99.9), millis(delays, 100));
        if (lag > TOLERABLE_LAG_MILLIS) {
            main.warn("the generator itself fell " + lag + " ms behind, so these figures are partly its own");
        }
    }

    private boolean judgeGap(long gap, int limit, long released) {
        boolean good = gap <= limit && released == 0;
        main.out()
                .printf(
                        "%s: the longest gap was %d ms, and %d calls were lost.%n",
                        good ? "OK" : "FAILED", gap, released);
        return good;
    }

    private boolean judgeMultiplexing(long agreed, int count) {
        main.out()
                .printf(
                        "%s: %d of %d calls were multiplexed both ways.%n",
                        agreed == count ? "OK" : "FAILED", agreed, count);
        return agreed == count;
    }

    private boolean judgeFrames(Load.Result result) {
        boolean good = result.lost() == 0 && result.invalid() == 0;
        main.out()
                .println(
                        good
                                ? "OK: every frame arrived intact."
                                : "FAILED: " + result.lost() + " frames lost, " + result.invalid() + " invalid.");
        return good;
    }

    private static double millis(Histogram micros, double percentile) {
        return micros.getValueAtPercentile(percentile) / 1e3;
    }
}
