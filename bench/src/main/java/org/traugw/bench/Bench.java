package org.traugw.bench;

import ch.qos.logback.classic.Level;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code bench/run} starts. */
@Command(name = "bench/run", mixinStandardHelpOptions = true, scope = CommandLine.ScopeType.INHERIT)
public final class Bench {
    private Bench() {}

    public static void main(String[] args) {
        ((ch.qos.logback.classic.Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.WARN);
        System.exit(new CommandLine(new Bench()).execute(args));
    }

    /** Returns a file of the benchmarks' build folder. */
    static Path file(String name) {
        return Path.of(System.getProperty("bench.folder"), name);
    }

    @Command(description = "The codec under JMH, against libosmotrau.")
    void codec(
            @Option(names = "--only", split = ",", description = "Just these services, such as amr/16/standard.")
                    List<String> only)
            throws Exception {
        CodecComparison.run(only == null ? List.of() : only);
    }

    @Command(description = "The whole gateway under load, against a C loop of one recv and one send.")
    void load(
            @Option(names = "--calls", defaultValue = "960") int calls,
            @Option(names = "--seconds", defaultValue = "600") int seconds,
            @Mixin GatewayProcess.Setup setup)
            throws Exception {
        LoadComparison.run(setup, calls, seconds);
    }

    @Command(
            description =
                    "Cost and delay from 240 calls up to the most that the machine carries, and of idle sub-slots.")
    void scale(
            @Option(names = "--seconds", defaultValue = "15") int seconds,
            @Option(names = "--step", defaultValue = "240") int step,
            @Mixin GatewayProcess.Setup setup)
            throws Exception {
        Scaling.run(setup, seconds, step);
    }

    @Command(
            description = "Transcoded calls against the bare libraries, and the delay of the mapped calls beside them.")
    void transcode(@Option(names = "--seconds", defaultValue = "15") int seconds) throws Exception {
        Transcoding.run(seconds);
    }

    @Command(description = "The longest gap in speech when a standby takes over.")
    int takeover(
            @Option(
                            names = "--events",
                            split = ",",
                            defaultValue = "SIGTERM,KILL,STUCK_LOOP,NODE_SIGTERM,NODE_KILL,CUT_LINK")
                    List<Takeovers.Event> events,
            @Option(names = "--calls", defaultValue = "480") int calls,
            @Option(names = "--times", defaultValue = "20") int times)
            throws Exception {
        return Takeovers.run(events, calls, times);
    }

    @Command(
            description =
                    "The delay in the first 10 s of calls that all begin at once, on a cold and on a warm gateway.")
    void burst(@Option(names = "--calls", defaultValue = "720") int calls, @Mixin GatewayProcess.Setup setup)
            throws Exception {
        Burst.run(setup, calls);
    }

    @Command(description = "What the diagnosis, a scrape and an open status page cost the calls.")
    void watching(
            @Option(names = "--calls", defaultValue = "960") int calls,
            @Option(names = "--rounds", defaultValue = "5") int rounds,
            @Mixin GatewayProcess.Setup setup)
            throws Exception {
        Watching.run(setup, calls, rounds);
    }

    @Command(description = "Full lines on SAToP against the same lines on CESoPSN, both in packets of 1 ms.")
    void pseudowires(
            @Option(names = "--lines", defaultValue = "3") int lines,
            @Option(names = "--seconds", defaultValue = "15") int seconds,
            @Option(names = "--rounds", defaultValue = "2") int rounds)
            throws Exception {
        PseudowireComparison.run(lines, seconds, rounds);
    }

    @Command(description = "A signalling timeslot, idle and full, against a call.")
    void signalling(@Option(names = "--seconds", defaultValue = "20") int seconds) throws Exception {
        SignallingCost.run(seconds);
    }

    @Command(
            description =
                    "Mixed calls that come and go on a bad network. Every frame must be accounted for, and nothing grow.")
    int soak(@Option(names = "--minutes", defaultValue = "30") int minutes) throws Exception {
        return Soak.run(minutes) ? 0 : 1;
    }
}
