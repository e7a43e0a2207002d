package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.sim.FreePorts;

class ServerTest {
    private final int port = FreePorts.block(4);
    private final Http http = new Http(port);
    private Server server;

    ServerTest() throws IOException {}

    private void start(String host) throws IOException {
        server = Server.start(ConfigFile.parse("""
                http: {listen: "127.0.0.1:%2$d"}
                tunnels: [{line: 7, type: clearmode, timeslots: [2], listen: "%1$s:%3$d", peer: "%1$s:%4$d"}]
                """.formatted(host, port, port + 1, port + 2)));
    }

    @AfterEach
    void close() {
        if (server != null) {
            server.close();
        }
    }

    @Test
    void probesAndMetricsAnswer() throws IOException {
        start("127.0.0.1");

        assertThat(http.get("/healthz").statusCode()).isEqualTo(200);
        assertThat(http.get("/readyz?verbose").statusCode()).isEqualTo(200);
        assertThat(http.get("/nothing").statusCode()).isEqualTo(404);
        assertThat(http.send("POST", "/metrics", "").statusCode()).isEqualTo(405);
        assertThat(http.metric("subslots", "7", "idle")).isPositive();
    }

    @Test
    void ioUringIsUsedWhereItCanBeUnlessSwitchedOffAtTheStart() throws IOException {
        String text = "http: {listen: '127.0.0.1:" + port + "'}\ntunnels: []\n";
        try (Transport possible = new Transport("test", 1, true);
                Server usual = Server.start(ConfigFile.parse(text), () -> ConfigFile.parse(text + "io-uring: false"))) {
            assertThat(usual.reload().needsRestart()).containsExactly("io-uring");
            assertThat(http.metric("io_uring"))
                    .isEqualTo(possible.ringObstacle().isEmpty() ? 1 : 0);
        }
        server = Server.start(ConfigFile.parse(text + "io-uring: false"));
        assertThat(new Http(port).get("/metrics").body()).contains("\ntraugw_io_uring 0.0\n");
    }

    @Test
    void strangersAndOversizedDatagramsAreCounted() throws IOException {
        start("127.0.0.1");
        try (Udp stranger = new Udp("127.0.0.1", port + 3);
                Udp bts = new Udp("127.0.0.1", port + 2)) {
            stranger.send(Rtp.frame(120, 0, "ff").bytes(), port + 1);
            bts.send(new byte[9001], port + 1);

            await().untilAsserted(() -> assertThat(List.of("unknown_source", "oversized"))
                    .allMatch(reason -> http.metric("dropped_packets_total", "tunnel", reason) == 1));
            assertThat(http.metric("tunnel_packets_total")).isZero();
        }
    }

    @Test
    void aRequestMayComeOctetByOctet() throws Exception {
        start("127.0.0.1");
        try (Socket client = new Socket(FreePorts.LOOPBACK, port)) {
            client.setSoTimeout(10_000);
            client.setTcpNoDelay(true);
            for (char octet : "GET /healthz HTTP/1.1\r\nConnection: close\r\n\r\n".toCharArray()) {
                client.getOutputStream().write(octet);
                http.get("/readyz"); // a turn of the server's loop
            }
            assertThat(new String(client.getInputStream().readAllBytes(), StandardCharsets.US_ASCII))
                    .startsWith("HTTP/1.1 200 OK");
        }
    }

    @Test
    void aPortInUseIsNamed() throws IOException {
        Udp squatter = new Udp("127.0.0.1", port + 1);
        try (squatter) {
            assertThatThrownBy(() -> start("127.0.0.1"))
                    .hasMessage("cannot listen on 127.0.0.1:" + (port + 1) + ": Address already in use");
        }
    }

    @Test
    void idleAndBrokenClientsDoNotLockOutAProbe() throws IOException {
        start("127.0.0.1");
        List<Socket> idle = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            idle.add(new Socket(FreePorts.LOOPBACK, port));
        }

        try (Socket client = new Socket(FreePorts.LOOPBACK, port)) {
            client.setSoTimeout(10_000);
            String requests = "GET /healthz HTTP/1.1\r\n\r\nGET /%zz HTTP/1.1\r\n\r\nnonsense\r\n\r\n";
            client.getOutputStream().write(requests.getBytes(StandardCharsets.US_ASCII));
            assertThat(new String(client.getInputStream().readAllBytes(), StandardCharsets.US_ASCII))
                    .containsSubsequence("200 OK", "400 Bad Request", "400 Bad Request");
        }
        for (Socket socket : idle) {
            socket.close();
        }
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1, 127.0.0.1, ip.dsfield.dscp", "::1, [::1], ipv6.tclass.dscp"})
    void mediaIsMarkedForExpeditedForwarding(String host, String written, String field, @TempDir Path folder)
            throws Exception {
        String tshark = Outside.program("tshark").toString();
        Assumptions.assumeTrue(System.getProperty("user.name").equals("root"), "capturing on loopback needs root");
        start(written);
        Path seen = folder.resolve("seen");
        Process capture = new ProcessBuilder(
                        tshark,
                        "-i",
                        "lo",
                        "-f",
                        "udp src port " + (port + 1),
                        "-c",
                        "1",
                        "-a",
                        "duration:40",
                        "-T",
                        "fields",
                        "-e",
                        field)
                .redirectOutput(seen.toFile())
                .redirectError(folder.resolve("log").toFile())
                .start();
        try (Udp bts = new Udp(host, port + 2)) {
            // From here on the gateway's own timer keeps the downlink going.
            bts.send(Rtp.frame(120, 0, "55".repeat(160)).bytes(), port + 1);
            await().atMost(Duration.ofSeconds(45)).until(() -> !capture.isAlive());
        } finally {
            capture.destroy();
        }

        assertThat(Files.readString(seen).strip()).isEqualTo("46");
    }
}
