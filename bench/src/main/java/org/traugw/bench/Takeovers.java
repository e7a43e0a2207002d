package org.traugw.bench;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.Samples;

/** Ends the active gateway again and again, in each way, and measures the longest gap in speech at the far ends. */
final class Takeovers implements AutoCloseable {
    enum Event {
        SIGTERM,
        KILL,
        STUCK_LOOP
    }

    private static final int CALLS_PER_LINE = GatewayProcess.CALLS_PER_LINE;
    private static final int SETTLING_MILLIS = 2000;
    private static final int PATIENCE_SECONDS = 60;

    /** A gateway, with its log and the port of its debugger. */
    private record Member(Process process, Path log, int debugger) {}

    private final Path file = Bench.file("standby.yaml");
    private final Event event;
    private final List<Member> members = new ArrayList<>();
    private final DoubleSummaryStatistics waitingLoad = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics secondsToWarm = new DoubleSummaryStatistics();

    /** Every second line is OCTOI, and the others CESoPSN. */
    private Takeovers(Event event, int lines) throws IOException {
        this.event = event;
        int port = FreePorts.block(2 + 2 * lines);
        StringBuilder text =
                new StringBuilder("""
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "127.0.0.1:%d"}
                threads: 1
                state: {directory: '%s', standby: true}
                rtp: {ports: 2000-19999}
                tunnels:
                """.formatted(port, port + 1, Files.createTempDirectory(Bench.file(""), "state")));
        for (int line = 0; line < lines; line++) {
            int own = port + 2 + 2 * line;
            String type = line % 2 == 0 ? "octoi, account: site" : "cesopsn, peer: '127.0.0.1:" + (own + 1) + "'";
            text.append(
                    "  - {line: %d, timeslots: [1-30], listen: '127.0.0.1:%d', type: %s}%n".formatted(line, own, type));
        }
        Files.writeString(file, text);
    }

    static void run(List<Event> events, int calls, int times) throws Exception {
        System.out.println(
                "| Event | Times | Gap, median | Gap, longest | Calls lost | Standby warm after | Its load |\n"
                        + "|---".repeat(7) + "|");
        for (Event event : events) {
            try (Takeovers takeovers = new Takeovers(event, (calls + CALLS_PER_LINE - 1) / CALLS_PER_LINE)) {
                takeovers.measure(calls, times);
            }
        }
    }

    private void measure(int calls, int times) throws Exception {
        Member active = start("is ready on");
        Config config = ConfigFile.load(file);
        List<Long> gaps = new ArrayList<>();
        try (Load load = new Load(config)) {
            List<Endpoint> endpoints = Load.endpoints(config, Rate.KBIT_16).subList(0, calls);
            load.connect(endpoints);
            for (Endpoint endpoint : endpoints) {
                load.call(endpoint, Samples.usualRandom(Codec.AMR, Rate.KBIT_16), PayloadFormat.STANDARD, 0);
            }
            load.speak(Integer.MAX_VALUE);
            for (int i = 0; i < times; i++) {
                long start = System.nanoTime();
                Member standby = start("standing by");
                secondsToWarm.accept((System.nanoTime() - start) / 1e9);
                watch(standby);
                Runnable end = prepareEnd(active);
                load.takeLongestGap();
                end.run();
                await(standby, "is ready on");
                Thread.sleep(SETTLING_MILLIS);
                gaps.add(load.takeLongestGap().toMillis());
                active = standby;
            }
            Collections.sort(gaps);
            System.out.printf(
                    "| %s | %d | %d ms | %d ms | %d | %.0f to %.0f s | %.1f%% |%n",
                    Names.label(event),
                    times,
                    gaps.get(times / 2),
                    gaps.get(times - 1),
                    load.failedCalls(),
                    secondsToWarm.getMin(),
                    secondsToWarm.getMax(),
                    100 * waitingLoad.getAverage());
        }
    }

    /** Lets its compiler finish, and then takes its share of a core. */
    private void watch(Member standby) throws InterruptedException {
        Thread.sleep(SETTLING_MILLIS);
        Duration before = standby.process.info().totalCpuDuration().orElseThrow();
        Thread.sleep(SETTLING_MILLIS);
        waitingLoad.accept((double) standby.process
                        .info()
                        .totalCpuDuration()
                        .orElseThrow()
                        .minus(before)
                        .toMillis()
                / SETTLING_MILLIS);
    }

    private Runnable prepareEnd(Member active) throws Exception {
        return switch (event) {
            case SIGTERM -> active.process::destroy;
            case KILL -> active.process::destroyForcibly;
            case STUCK_LOOP -> mediaLoop(active.debugger)::suspend;
        };
    }

    private static ThreadReference mediaLoop(int debugger) throws Exception {
        AttachingConnector connector = Bootstrap.virtualMachineManager().attachingConnectors().stream()
                .filter(each -> each.name().endsWith("SocketAttach"))
                .findFirst()
                .orElseThrow();
        Map<String, Connector.Argument> arguments = connector.defaultArguments();
        Map.of("hostname", "127.0.0.1", "port", Integer.toString(debugger))
                .forEach((name, value) ->
                        Objects.requireNonNull(arguments.get(name)).setValue(value));
        List<ThreadReference> threads = connector.attach(arguments).allThreads();
        return threads.stream()
                .filter(thread -> thread.name().startsWith("media"))
                .findFirst()
                .orElseThrow();
    }

    private Member start(String until) throws IOException, InterruptedException {
        Path log = Bench.file("standby-" + members.size() + ".log");
        int debugger = FreePorts.block(2);
        ProcessBuilder builder = new ProcessBuilder(System.getProperty("bench.gateway"), "run", file.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        if (event == Event.STUCK_LOOP) {
            String agent = "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:" + debugger;
            builder.environment().merge("JAVA_OPTS", agent, (own, ours) -> own + " " + ours);
        }
        Member member = new Member(builder.start(), log, debugger);
        members.add(member);
        await(member, until);
        return member;
    }

    private static void await(Member member, String text) throws IOException, InterruptedException {
        for (int waited = 0; !Files.readString(member.log).contains(text); waited++) {
            if (!member.process.isAlive() || waited > 10 * PATIENCE_SECONDS) {
                throw new IOException("a gateway never said '" + text + "'; see " + member.log);
            }
            Thread.sleep(100);
        }
    }

    @Override
    public void close() {
        members.forEach(member -> member.process.destroyForcibly().onExit().join());
    }
}
