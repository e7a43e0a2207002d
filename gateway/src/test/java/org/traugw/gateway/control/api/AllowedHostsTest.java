package org.traugw.gateway.control.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.tools.sim.FreePorts;

/** Who reaches a real server, by which name and through which proxy. */
class AllowedHostsTest {
    private final AtomicReference<Config> config = new AtomicReference<>();
    private int port;

    @BeforeEach
    void choosePort() throws IOException {
        port = FreePorts.block(1);
    }

    private Config configure(String keys) {
        config.set(ConfigFile.parse("{http: {listen: '127.0.0.1:" + port + "', " + keys + "}, tunnels: []}"));
        return config.get();
    }

    private Server start(String keys) throws IOException {
        return Server.start(configure(keys), config::get);
    }

    private String ask(String request, String... headers) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(20_000);
            String text = request + " HTTP/1.0\r\n" + String.join("\r\n", headers) + "\r\n\r\n";
            socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    void everyRouteButTheProbesNeedsAListedHost() throws IOException {
        Server server = start("hosts: [gw.example, '0:0::1', 127.0.0.1]");
        try (server) {
            for (String request :
                    List.of("GET /", "GET /status.js", "GET /metrics", "GET /api/v1/calls", "POST /api/v1/reload")) {
                assertThat(ask(request, "Host: other.example:80"))
                        .startsWith("HTTP/1.1 421")
                        .contains("'other.example' is not in http.hosts");
                assertThat(ask(request, "Host: 127.0.0.1:" + port)).startsWith("HTTP/1.1 200");
            }
            for (String host : List.of("GW.example", "gw.example.:443", "[::1]", "[::1]:9460")) {
                assertThat(ask("GET /metrics", "Host: " + host)).as(host).startsWith("HTTP/1.1 200");
            }
            for (String header :
                    List.of("Host: gw.example.org", "Host: localhost", "Host: [", "Host:", "Accept: */*")) {
                assertThat(ask("GET /metrics", header)).as(header).startsWith("HTTP/1.1 421");
                assertThat(ask("GET /healthz", header)).startsWith("HTTP/1.1 200");
                assertThat(ask("GET /readyz", header)).startsWith("HTTP/1.1 200");
            }
        }
    }

    @Test
    void anyHostReadsUntilAReloadBringsAList() throws IOException {
        try (Server server = start("")) {
            assertThat(ask("GET /api/v1/calls", "Host: other.example")).startsWith("HTTP/1.1 200");

            configure("hosts: [localhost]");
            server.reload();

            assertThat(ask("GET /api/v1/calls", "Host: other.example")).startsWith("HTTP/1.1 421");
        }
    }

    @ParameterizedTest
    @CsvSource({"'', X-Forwarded-For, 1", "'', Forwarded, 1", "'', Accept, 0", "'token: secret', X-Forwarded-For, 0"})
    void aProxyWithoutATokenIsServedAndWarnedOfOnce(String keys, String header, int warnings) throws IOException {
        Server server = start(keys);
        try (server;
                Logged log = new Logged(ProxyWarning.class)) {
            for (int i = 0; i < 2; i++) {
                assertThat(ask(
                                "POST /api/v1/reload",
                                "Host: 127.0.0.1",
                                "Authorization: Bearer secret",
                                header + ": unknown"))
                        .startsWith("HTTP/1.1 200");
            }

            assertThat(log.lines()).hasSize(warnings).allMatch(line -> line.contains("set http.token"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed-calls.yaml", "osmo-bsc.yaml", "lab/traugw.yaml"})
    void theExamplesListTheirHosts(String name) {
        Path example = Path.of(System.getProperty("traugw.root", ".."), "examples", name);

        assertThat(ConfigFile.load(example).http().hosts()).containsExactly("localhost", "127.0.0.1");
    }
}
