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
        STUCK_LOOP,
        // With the standby on another node
        NODE_SIGTERM,
        NODE_KILL,
        CUT_LINK;

        boolean isAcrossNodes() {
            return compareTo(NODE_SIGTERM) >= 0;
        }
    }

    /** What ends the active gateway. */
    private interface End {
        void bringAbout() throws IOException, InterruptedException;
    }

    private static final int SETTLING_MILLIS = 2000;
    private static final int GENERATOR_WARM_MILLIS = 15_000;
    private static final int PATIENCE_SECONDS = 120;

    /** The load of a waiting standby varies little, and measuring it takes time. */
    private static final int WATCHED = 2;

    /** A gateway, with its log and the port of its debugger. */
    private record Member(Process process, Path log, int debugger) {}

    /** The configuration of each node. Gateways start on them in turn. */
    private final List<Path> files = new ArrayList<>();

    private final List<VrrpNode> nodes = new ArrayList<>();
    private final Event event;
    private final List<Member> members = new ArrayList<>();
    private final DoubleSummaryStatistics waitingLoad = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics secondsToWarm = new DoubleSummaryStatistics();

    private Takeovers(Event event) {
        this.event = event;
    }

    private void configure(int lines) throws IOException, InterruptedException {
        String common = lines(lines);
        for (int node = 0; node < (event.isAcrossNodes() ? 2 : 1); node++) {
            Path state = Files.createTempDirectory(Bench.file("").toAbsolutePath(), "state");
            String pair = "";
            if (event.isAcrossNodes()) {
                nodes.add(new VrrpNode(11 + node, state));
                pair = ", replication: {address: " + VrrpNode.FLOATING + ", listen: '0.0.0.0:9470', "
                        + "peers: ['192.0.2.11:9470', '192.0.2.12:9470'], secret: only-for-the-benchmark}";
            }
            files.add(Files.writeString(
                    state.resolve("traugw.yaml"),
                    common + "state: {directory: '%s', standby: true%s}%n".formatted(state, pair)));
        }
    }

    /** Every second line is OCTOI, and the others CESoPSN, in packets of 4 ms likewise. */
    private String lines(int lines) throws IOException {
        String gateway = event.isAcrossNodes() ? VrrpNode.FLOATING : "127.0.0.1";
        String bench = event.isAcrossNodes() ? VrrpNode.BENCH_ADDRESS : "127.0.0.1";
        int port = FreePorts.block(2 + 2 * lines);
        StringBuilder text = new StringBuilder("""
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "%s:%d", allow: [%s]}
                threads: 1
                rtp: {address: %s, ports: 2000-19999}
                tunnels:
                """.formatted(port, gateway, port + 1, bench, gateway));
        for (int line = 0; line < lines; line++) {
            int own = port + 2 + 2 * line;
            String type = line % 2 == 0
                    ? "octoi, account: site, allow: [" + bench + "]"
                    : "cesopsn, packet-frames: 32, peer: '" + bench + ":" + (own + 1) + "'";
            text.append("  - {line: %d, timeslots: [1-30], listen: '%s:%d', type: %s}%n"
                    .formatted(line, gateway, own, type));
        }
        return text.toString();
    }

    static int run(List<Event> events, int calls, int times) throws Exception {
        if (events.stream().anyMatch(Event::isAcrossNodes) && !VrrpNode.isInOwnNetwork()) {
            return VrrpNode.rerunInOwnNetwork();
        }
        System.out.println(
                "| Event | Times | Gap, median | Gap, longest | Calls lost | Standby warm after | Frames lost meanwhile | Its load |\n"
                        + "|---".repeat(8) + "|");
        for (Event event : events) {
            try (Takeovers takeovers = new Takeovers(event)) {
                takeovers.configure(GatewayProcess.lines(calls));
                takeovers.measure(calls, times);
            }
        }
        return 0;
    }

    private void measure(int calls, int times) throws Exception {
        Member active = start(event.isAcrossNodes() ? "is ready on" : "warmed up");
        Config config = ConfigFile.load(files.get(0));
        List<Long> gaps = new ArrayList<>();
        long lostToWarming = 0;
        try (Load load = new Load(config)) {
            List<Endpoint> endpoints = Load.endpoints(config, Rate.KBIT_16).subList(0, calls);
            load.connect(endpoints);
            for (Endpoint endpoint : endpoints) {
                load.call(endpoint, Samples.usualRandom(Codec.AMR, Rate.KBIT_16), PayloadFormat.STANDARD, 0);
            }
            load.speak(Integer.MAX_VALUE);
            Thread.sleep(GENERATOR_WARM_MILLIS);
            for (int i = 0; i < times; i++) {
                long start = System.nanoTime();
                long missed = load.missedFrames();
                Member standby = start("standing by");
                long lost = load.missedFrames() - missed;
                double warming = (System.nanoTime() - start) / 1e9;
                lostToWarming += lost;
                secondsToWarm.accept(warming);
                if (i < WATCHED) {
                    watch(standby);
                } else {
                    Thread.sleep(SETTLING_MILLIS / 2);
                }
                End end = prepareEnd(active);
                load.takeLongestGap();
                end.bringAbout();
                await(standby, "is ready on");
                Thread.sleep(SETTLING_MILLIS);
                gaps.add(load.takeLongestGap().toMillis());
                System.err.printf(
                        "%s %d: warm after %.0f s, with %d frames lost; gap %d ms%n",
                        Names.label(event), i + 1, warming, lost, gaps.get(i));

                if (event == Event.CUT_LINK) {
                    nodeOf(active).plugIn();
                }
                active = standby;
            }
            Collections.sort(gaps);
            System.out.printf(
                    "| %s | %d | %d ms | %d ms | %d | %.0f to %.0f s | %d | %.1f%% |%n",
                    Names.label(event),
                    times,
                    gaps.get(times / 2),
                    gaps.get(times - 1),
                    load.failedCalls(),
                    secondsToWarm.getMin(),
                    secondsToWarm.getMax(),
                    lostToWarming,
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

    private End prepareEnd(Member active) throws Exception {
        return switch (event) {
            case SIGTERM, NODE_SIGTERM -> active.process::destroy;
            case KILL, NODE_KILL -> active.process::destroyForcibly;
            case STUCK_LOOP -> mediaLoop(active.debugger)::suspend;
            case CUT_LINK -> nodeOf(active)::cutLink;
        };
    }

    private VrrpNode nodeOf(Member member) {
        return nodes.get(members.indexOf(member) % nodes.size());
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
        int turn = members.size() % files.size();
        List<String> command =
                new ArrayList<>(nodes.isEmpty() ? List.of() : nodes.get(turn).enter());
        command.addAll(List.of(
                System.getProperty("bench.gateway"), "run", files.get(turn).toString()));
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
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
        nodes.forEach(VrrpNode::close);
    }
}
