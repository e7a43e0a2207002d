package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.traugw.gateway.cli.Invocation.traugw;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.FreePorts;

class LoadTest {
    @TempDir
    Path folder;

    private Path configuration(String rtp) throws IOException {
        int port = FreePorts.block(64);
        return Files.writeString(folder.resolve("traugw.yaml"), """
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "127.0.0.1:%d"}
                rtp: {ports: %d-%d, jitter-buffer: {min-ms: 400, max-ms: 500}, %s}
                tunnels:
                  - {line: 1, type: octoi, account: a, timeslots: [1], listen: "127.0.0.1:%d"}
                  - {line: 2, type: cesopsn, timeslots: [1], listen: "127.0.0.1:%d", peer: "127.0.0.1:%d"}
                """.formatted(
                        port, port + 1, port + 8, port + 63, rtp, port + 2, port + 3, port + 4));
    }

    @Test
    void carriesCallsAndReportsOnThem() throws IOException {
        Path file = configuration("");
        Server server = Server.start(ConfigFile.load(file));
        try (server) {
            assertThat(traugw("load", file, "--seconds=1", "--codec=amr,efr").output())
                    .contains("8 calls are up", "p99.9", "OK: every frame arrived intact.")
                    .containsPattern("uplink +400 +400 +0");
        }
    }

    @Test
    void carriesCallsOverOsmuxOnTwoLoops() throws IOException {
        Path file = configuration("osmux: {port: " + FreePorts.block(4) + "}");
        Files.writeString(file, "threads: 2\n", StandardOpenOption.APPEND);
        Server server = Server.start(ConfigFile.load(file));
        try (server) {
            assertThat(traugw("load", file, "--seconds=1", "--osmux").output())
                    .contains("8 calls are up", "OK: every frame arrived intact.")
                    .containsPattern("downlink +400 +400 +0");
        }
    }

    @Test
    void withMultiplexingItSaysThatEveryCallHasAgreed() throws IOException {
        Path file = configuration("multiplex: {port: " + FreePorts.block(4) + "}");
        Files.writeString(file, "threads: 2\n", StandardOpenOption.APPEND);
        Server server = Server.start(ConfigFile.load(file));
        try (server) {
            assertThat(traugw("load", file, "--seconds=1", "--multiplex").output())
                    .contains("OK: every frame arrived intact.", "OK: 8 of 8 calls were multiplexed both ways.");
        }
    }

    @Test
    void playsPseudowiresWithLabels() throws IOException {
        int port = FreePorts.block(64);
        String ends = "timeslots: [1], listen: '127.0.0.1:%d', peer: '127.0.0.2:%1$d'".formatted(port + 2);
        Path file = Files.writeString(folder.resolve("traugw.yaml"), """
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "127.0.0.1:%d"}
                rtp: {ports: %d-%d, jitter-buffer: {min-ms: 400, max-ms: 500}}
                tunnels:
                  - {line: 1, type: satop, %s, peer-label: %d}
                  - {line: 2, type: cesopsn, %5$s, peer-label: %d}
                """.formatted(
                        port, port + 1, port + 8, port + 63, ends, port + 3, port + 4));
        Server server = Server.start(ConfigFile.load(file));
        try (server) {
            assertThat(traugw("load", file, "--seconds=1").output())
                    .contains("8 calls are up", "OK: every frame arrived intact.");
        }
    }

    @Test
    void itPassesWithinTheGapThatIsAllowed() throws IOException {
        Path file = configuration("");
        Server server = Server.start(ConfigFile.load(file));
        try (server) {
            assertThat(traugw("load", file, "--seconds=3", "--max-gap=1000").output())
                    .containsPattern("OK: the longest gap was \\d+ ms, and 0 calls were lost");
        }
    }

    @Test
    void pastItsCapacityTheGatewayRefusesNewCallsAndKeepsThoseItHas() throws Exception {
        Config config = ConfigFile.load(configuration("max-calls: 3"));
        List<Endpoint> endpoints = Load.endpoints(config, Rate.KBIT_16);
        Server server = Server.start(config);
        try (server;
                Load load = new Load(config)) {
            load.connect(endpoints);
            for (Endpoint endpoint : endpoints.subList(0, 3)) {
                load.call(endpoint, Codec.EFR);
            }
            load.speak(Integer.MAX_VALUE);
            assertThatThrownBy(() -> load.call(endpoints.get(3), Codec.EFR)).hasMessageContaining("'403 ");
            long before = load.result().uplinkIntact();
            await().until(() -> load.result().uplinkIntact() > before + 3 * 25);
            Load.Result result = load.finish();
            assertThat(result.uplinkIntact()).isEqualTo(result.uplinkSent());
        }
    }
}
