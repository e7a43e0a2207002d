package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.traugw.gateway.deploy.Program.PATIENCE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.Clearmode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.wire.pcap.PcapWriter;

/** The packaged gateway in a small heap, with calls up, against floods, a lack of descriptors, a pause and a crash. */
class SurvivalIT {
    private static final int CALLS = 4;

    @TempDir
    Path folder;

    private int port;
    private Http http;
    private Path file;
    private Config config;

    @BeforeEach
    void configure() throws IOException {
        port = FreePorts.block(300);
        http = new Http(port);
        file = Files.writeString(folder.resolve("traugw.yaml"), """
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "127.0.0.1:%d"}
                threads: 1
                state: {directory: "%s"}
                rtp: {ports: %d-%d, jitter-buffer: {min-ms: 400, max-ms: 500}}
                tunnels:
                  - {line: 1, type: cesopsn, timeslots: [1], listen: "127.0.0.1:%d", peer: "127.0.0.1:%d"}
                  - {line: 2, type: cesopsn, timeslots: [1-14], listen: "127.0.0.1:%d", peer: "127.0.0.1:%d"}
                  - {line: 3, type: octoi, account: site, timeslots: [1], listen: "127.0.0.1:%d"}
                """.formatted(
                        port,
                        port + 1,
                        folder.resolve("state"),
                        port + 20,
                        port + 299,
                        port + 2,
                        port + 3,
                        port + 4,
                        port + 5,
                        port + 6));
        config = ConfigFile.load(file);
    }

    private Program start(String limits) throws IOException {
        String script = limits + "JAVA_OPTS='-Xms48m -Xmx48m' exec \"$0\" run \"$1\"";
        return new Program(folder, "sh", "-c", script, Project.launcher(), file.toString())
                .awaitUntil(() -> http.get("/readyz").statusCode() == 200);
    }

    private Load talk() throws Exception {
        Load load = new Load(config);
        List<Endpoint> endpoints = Load.endpoints(config, Rate.KBIT_16).subList(0, CALLS);
        load.connect(endpoints);
        for (Endpoint endpoint : endpoints) {
            load.call(endpoint, Samples.random(Codec.EFR, Rate.KBIT_16), PayloadFormat.STANDARD, Integer.MAX_VALUE);
        }
        awaitSpeech(load);
        return load;
    }

    private static void awaitSpeech(Load load) {
        Load.Result before = load.result();
        await().atMost(PATIENCE)
                .until(
                        load::result,
                        now -> now.uplinkIntact() > before.uplinkIntact() + 50 * CALLS
                                && now.downlinkIntact() > before.downlinkIntact() + 50 * CALLS);
    }

    @Test
    void floodsAndSlowClientsCostOtherCallsNoFrameAndForgeNothing() throws Exception {
        Random random = new Random(10);
        try (Program gateway = start("");
                Load load = talk();
                Udp line = new Udp("127.0.0.1", port + 5);
                Udp mgw = new Udp("127.0.0.1", port + 8);
                Udp stranger = new Udp("127.0.0.1", 0);
                Socket slow = new Socket(FreePorts.LOOPBACK, port)) {
            int call = Mgcp.port(mgw.ask(Mgcp.crcx(1, "ds/e1-2/s-1/su16-0", port + 8, Mgcp.AMR), port + 1));
            // It asks and asks, and never reads.
            slow.getOutputStream()
                    .write("GET /metrics HTTP/1.1\r\n\r\n".repeat(500).getBytes(StandardCharsets.US_ASCII));
            byte[] login = Arrays.copyOf("\1\3\0\0\0\1x\nFORGED \"}".getBytes(StandardCharsets.US_ASCII), 90);
            for (int i = 0; i < 40_000; i++) {
                byte[] garbage = new byte[random.nextInt(200)];
                random.nextBytes(garbage);
                mgw.send(
                        i % 2 == 0
                                ? garbage
                                : Rtp.frame(
                                                112,
                                                random.nextInt(),
                                                HexFormat.of().formatHex(garbage))
                                        .bytes(),
                        call);
                // Four octets that claim up to a second of the whole line.
                line.send(i % 2 == 0 ? garbage : new byte[] {8, 0, (byte) (i >> 3), (byte) i}, port + 4);
                stranger.send(i % 2 == 0 ? garbage : login, port + 6);
                stranger.send(
                        ("FORG " + i + " \u0085FORGED\u001b\"}@mgw MGCP 1.0\n").getBytes(StandardCharsets.UTF_8),
                        port + 1);
                if (i % 200 == 0) {
                    assertThat(http.get("/api/v1/subslots").statusCode()).isEqualTo(200);
                }
            }
            try (Socket greedy = new Socket(FreePorts.LOOPBACK, port)) {
                greedy.getOutputStream()
                        .write("POST /api/v1/calls HTTP/1.1\r\nContent-Length: 999999999\r\n\r\n"
                                .getBytes(StandardCharsets.US_ASCII));
                assertThat(greedy.getInputStream().readNBytes(12))
                        .asString(StandardCharsets.US_ASCII)
                        .isEqualTo("HTTP/1.1 413");
            }
            awaitSpeech(load);

            assertThat(load.finish().lost()).isZero();
            assertThat(http.metric("dropped_packets_total", "tunnel", "overload"))
                    .isPositive();
            assertThat(http.get("/metrics").body()).doesNotContain("FORG");
            assertThat(gateway.output().lines())
                    .hasSizeLessThan(100)
                    .allMatch(logged -> logged.matches("\\S+Z (INFO|WARN) [ -~\u00c2]*"));
        }
    }

    @Test
    void withoutDescriptorsItRefusesCallsAndCarriesThoseItHas() throws Exception {
        try (Program gateway = start("ulimit -n 140; ");
                Load load = talk();
                Bsc bsc = new Bsc(port + 1)) {
            Map<String, String> replies = new LinkedHashMap<>();
            for (Endpoint endpoint : Load.endpoints(config, Rate.KBIT_8).subList(8, 100)) {
                replies.put(endpoint.toString(), bsc.create(endpoint.toString()));
            }
            assertThat(replies.values())
                    .anyMatch(reply -> reply.startsWith("403 ") && reply.contains("Too many open files"));
            awaitSpeech(load);
            replies.forEach(
                    (endpoint, reply) -> assertThat(reply.startsWith("200 ") ? bsc.delete(endpoint, reply) : reply)
                            .matches("(?s)(250|403) .*"));

            assertThat(bsc.create("ds/e1-2/s-1/su16-0")).as(gateway.output()).startsWith("200 ");
            assertThat(load.finish().lost()).isZero();
        }
    }

    @Test
    void callsGoOnAfterAPauseAndAfterACrash() throws Exception {
        try (Program first = start("");
                Load load = talk()) {

            load.finish();
            first.signal("STOP");
            long frames = load.result().uplinkSent();
            load.speak(100);
            await().until(() -> load.result().uplinkSent() == frames + 100 * CALLS);
            first.signal("CONT");
            await().atMost(PATIENCE).until(load::result, now -> now.uplinkIntact() == now.uplinkSent());

            List<String> before = calls();
            first.signal("KILL");
            first.awaitExit();
            try (Program second = start("")) {
                assertThat(calls()).as(second.output()).hasSize(2 * CALLS).isEqualTo(before);

                load.speak(Integer.MAX_VALUE);
                awaitSpeech(load);
                for (Endpoint endpoint : Load.endpoints(config, Rate.KBIT_16).subList(0, CALLS)) {
                    load.release(endpoint);
                }
                assertThat(calls()).isEmpty();
            }
        }
    }

    private List<String> calls() throws IOException {
        JsonNode calls = new ObjectMapper().readTree(http.get("/api/v1/calls").body());
        return Stream.of("id", "listen")
                .flatMap(key -> calls.findValuesAsText(key).stream())
                .toList();
    }

    @Test
    void anHourOfCaptureNeedsNoMoreMemoryThanAMinute() throws IOException {
        SampleChecker checker = new SampleChecker(Samples.of(Codec.FR));
        checker.play(Integer.MAX_VALUE);
        BtsTimeslot timeslot = new BtsTimeslot();
        timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, checker.facing(checker)));
        Clearmode tunnel = new Clearmode(timeslot, null);
        Path capture = folder.resolve("hour.pcap");
        Path raw = folder.resolve("hour.bin");
        try (PcapWriter writer = new PcapWriter(new BufferedOutputStream(Files.newOutputStream(capture)));
                OutputStream octets = new BufferedOutputStream(Files.newOutputStream(raw))) {
            byte[] packet = new byte[200];
            for (int i = 0; i < 180_000; i++) {
                writer.write(20_000L * i, FreePorts.at(1), FreePorts.at(2), packet, tunnel.pack(160, packet));
                octets.write(packet, 12, 160);
            }
        }
        // The heap is smaller than either file.
        String small = "JAVA_OPTS=-Xmx24m";
        assertThat(Outside.run("env", small, Project.launcher(), "inspect", capture.toString()))
                .contains("180000 frames");
        Path played = folder.resolve("hour.gsm");
        Outside.run(
                "env",
                small,
                Project.launcher(),
                "convert",
                "uplink",
                "--offset=0",
                "-o",
                played.toString(),
                raw.toString());
        assertThat(played).hasSize(180_000 * 33);
    }
}
