package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.connect.AttachingConnector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Metrics;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.Samples;

/** Real processes take over from each other, under the strict simulated BTS and MGW. */
class StandbyIT {
    private static final int CALLS = 7;
    private static final int MULTIPLEXED = 4;
    private static final String SPARE = "ds/e1-1/s-3/su16-6";

    @TempDir
    Path folder;

    private final Deque<AutoCloseable> running = new ArrayDeque<>();
    private Loopback gateway;

    @BeforeEach
    void configure() throws IOException {
        gateway = Loopback.write(folder, "state: {directory: '" + folder.resolve("state") + "', standby: true}\n");
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable each : running) {
            each.close();
        }
    }

    private Program start(Path config, String javaOptions) throws IOException {
        Program program =
                new Program(folder, "env", "JAVA_OPTS=" + javaOptions, Project.launcher(), "run", config.toString());
        running.addLast(program);
        return program;
    }

    private Program active(String javaOptions) throws IOException {
        Program program = start(gateway.config(), javaOptions);
        return awaitActive(program);
    }

    private Program awaitActive(Program program) throws IOException {
        return program.awaitUntil(() -> program.output().contains("is ready on"));
    }

    private Program standby(Path config) throws IOException {
        long before = metric("standbys");
        Program program = start(config, "");
        return program.awaitUntil(() -> metric("standbys") == before + 1);
    }

    private long metric(String name, String... labels) {
        return Metrics.sum(gateway.http().get("/metrics").body(), name, labels);
    }

    private Load calls() throws Exception {
        Config config = ConfigFile.load(gateway.config());
        Load load = new Load(config);
        running.addFirst(load);
        List<Endpoint> endpoints = Load.endpoints(config, Rate.KBIT_16).subList(0, CALLS);
        load.connect(endpoints);
        for (int i = 0; i < CALLS; i++) {
            if (config.rtp().multiplex() != null && i == CALLS - MULTIPLEXED) {
                load.multiplex();
            }
            Codec codec = List.of(Codec.AMR, Codec.FR, Codec.EFR).get(i % 3);
            load.call(
                    endpoints.get(i),
                    Samples.usualRandom(codec, Rate.KBIT_16),
                    i == 3 ? PayloadFormat.IUUP : PayloadFormat.STANDARD,
                    0);
        }
        load.speak(Integer.MAX_VALUE);
        awaitSpeech(load);
        return load;
    }

    private static void awaitSpeech(Load load) {
        Load.Result before = load.result();
        await().atMost(Program.PATIENCE)
                .until(() -> load.result().uplinkIntact() > before.uplinkIntact() + 100 * CALLS
                        && load.result().downlinkIntact() > before.downlinkIntact() + 100 * CALLS);
    }

    /** Ends the active process in some way, and checks that the calls go on in its successor. */
    private void assertTakenOver(Load load, Program next, Runnable event) throws IOException {
        load.takeLongestGap();
        event.run();
        awaitActive(next);
        awaitSpeech(load);

        assertThat(load.failedCalls())
                .as("calls that the BTS has given up, after a gap of %s", load.takeLongestGap())
                .isZero();
        assertThat(next.output())
                .contains(CALLS + " of " + CALLS + " calls have resumed")
                .doesNotContain("another configuration", "without a sound snapshot", "ERROR");
        assertThat(metric("tunnel_events_total", "connected")).as("logins").isZero();
        assertThat(metric("channel_events_total", "time_alignment") + metric("channel_events_total", "phase_alignment"))
                .isZero();
    }

    /** Each process counts from 0, so these are the packets of the one that is active. */
    private void assertMultiplexed(Load load) {
        assertThat(load.multiplexedCalls()).isEqualTo(MULTIPLEXED);
        assertThat(metric("rtp_multiplexed_packets_total", "uplink")).isPositive();
        assertThat(metric("rtp_multiplexed_packets_total", "downlink")).isPositive();
    }

    @Test
    void callsOutliveAnUpgradeAndACrashAndGiveOneRecordEach() throws Exception {
        String multiplex = "rtp: {multiplex: {port: " + FreePorts.block(4) + "}, ";
        Files.writeString(gateway.config(), Files.readString(gateway.config()).replace("rtp: {", multiplex));
        Program first = active("");
        assertThat(metric("role", "active")).isOne();
        Load load = calls();
        await().atMost(Program.PATIENCE).until(() -> load.multiplexedCalls() == MULTIPLEXED);

        Program second = standby(gateway.config());
        assertTakenOver(load, second, first::sigterm);
        assertMultiplexed(load);
        assertThat(first.awaitExit()).isZero();
        assertThat(metric("standbys")).isZero();
        Program third = standby(gateway.config());
        assertTakenOver(load, third, second::close);
        assertMultiplexed(load);

        running.remove(load);
        load.close();
        third.awaitUntil(() -> third.output().split("call ended reason=released").length == CALLS + 1);
        assertThat(first.output() + second.output()).doesNotContain("call ended");
    }

    @Test
    void aProcessWhoseLoopStandsStillGivesWay() throws Exception {
        int port = FreePorts.block(2);
        Program first = active("-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:" + port);
        Load load = calls();
        Program second = standby(gateway.config());
        AttachingConnector connector = Bootstrap.virtualMachineManager().attachingConnectors().stream()
                .filter(each -> each.transport().name().equals("dt_socket"))
                .findFirst()
                .orElseThrow();
        var arguments = connector.defaultArguments();
        arguments.get("hostname").setValue("127.0.0.1");
        arguments.get("port").setValue("" + port);
        ThreadReference loop = connector.attach(arguments).allThreads().stream()
                .filter(thread -> thread.name().startsWith("media"))
                .findFirst()
                .orElseThrow();

        assertTakenOver(load, second, loop::suspend);

        assertThat(first.awaitExit()).isOne();
        assertThat(first.output()).contains("a media loop has stood still");
    }

    @Test
    void aRepeatedCommandGetsItsOldReplyFromTheNewestStandbyWhileTheOlderWaitsOn() throws Exception {
        Program first = active("");
        Program older = standby(gateway.config());
        Path other = Files.writeString(
                folder.resolve("other.yaml"), Files.readString(gateway.config()).replace("[2, 3]", "[3]"));
        Program newer = standby(other);
        try (Udp bsc = new Udp("127.0.0.1", 0)) {
            int mgw = FreePorts.block(2);
            String create = Mgcp.crcx(1, SPARE, mgw, Mgcp.AMR);
            String created = bsc.ask(create, gateway.mgcp());
            String brief = bsc.ask(Mgcp.crcx(2, "ds/e1-1/s-3/su16-0", mgw, Mgcp.AMR), gateway.mgcp());
            String delete = Mgcp.dlcx(3, "ds/e1-1/s-3/su16-0", Mgcp.id(brief));
            String deleted = bsc.ask(delete, gateway.mgcp());
            bsc.ask(Mgcp.crcx(4, "ds/e1-1/s-2/su16-0", mgw, Mgcp.AMR), gateway.mgcp());
            Files.writeString(folder.resolve("state/calls.journal"), "12345678 {\"torn", StandardOpenOption.APPEND);

            first.close();
            awaitActive(newer);

            assertThat(bsc.ask(create, gateway.mgcp())).isEqualTo(created).startsWith("200");
            assertThat(bsc.ask(delete, gateway.mgcp())).isEqualTo(deleted).startsWith("250");
        }
        assertThat(metric("calls_started_total")).isZero();
        assertThat(newer.output())
                .contains("the active process has another configuration", "1 of 2 calls have resumed")
                .contains("no tunnel ends ds/e1-1/s-2/su16-0", "is skipped: 'wrong checksum'");
        newer.awaitUntil(() -> metric("standbys") == 1);

        older.sigterm();
        assertThat(older.awaitExit()).isZero();
        assertThat(older.output()).doesNotContain("call ended", "has taken over");
        newer.awaitUntil(() -> metric("standbys") == 0);
        newer.sigterm();
        newer.awaitUntil(() -> metric("draining") == 1);
    }

    @Test
    void aStandbyWithAnAddressThatTheHostLacksNeverCounts() throws Exception {
        active("");
        Path other = Files.writeString(
                folder.resolve("other.yaml"),
                Files.readString(gateway.config())
                        .replace("[2, 3], listen: \"127.0.0.1", "[2, 3], listen: \"192.0.2.1"));

        Program standby = start(other, "");

        assertThat(standby.awaitExit()).isOne();
        assertThat(standby.output()).contains("192.0.2.1").doesNotContain("standing by");
        assertThat(metric("standbys")).isZero();
    }
}
