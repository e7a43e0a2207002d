package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.ServedRig.FIRST;
import static org.traugw.gateway.cli.ServedRig.SECOND;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.gateway.control.http.HttpServer;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.tools.sim.FreePorts;

class StatusCommandTest {
    private ServedRig site;

    @TempDir
    Path folder;

    @BeforeEach
    void start() throws IOException {
        site = new ServedRig("");
    }

    @AfterEach
    void close() {
        site.close();
    }

    @Test
    void aTunnelHasItsNameAccountConfiguredTimeslotsAndFaults() throws IOException {
        site.bts.send(10, Frames.speech(Codec.FR, 0));
        site.rig.network.inject(new byte[172], 4444, Rig.TUNNEL);
        site.bts.send(1, Frames.speech(Codec.FR, 0));

        assertThat(traugw("status", site.address()).output())
                .containsPattern("^traugw \\S+, up \\d.*, role single, log level \\w+\n")
                .containsPattern("\n1 +bts +clearmode +2 .* up .* 127.0.0.1:4444 +Harbour\n")
                .containsPattern("\n2 +bts +octoi +2-15 .* waiting .* hill-7 .* Mühlberg 2\n")
                .containsPattern("\n2 +bsc +octoi +1,16-31 ")
                .containsPattern("\n1 +tunnel_unknown_source 1\n");
        assertThat(site.command("status", "--line", 1).output())
                .contains("tunnel_uplink 11", FIRST)
                .doesNotContain("octoi", SECOND);
        JsonNode state = site.command("status", "--line", 1, "--all", "--json").json();
        assertThat(state.get("lines")).hasSize(1);
        assertThat(state.get("subslots")).hasSize(4);
    }

    @Test
    void anAccountIsShownOnlyForTheToken() throws IOException {
        site.close();
        site = new ServedRig("http: {token: s3cret}");
        Path token = Files.writeString(folder.resolve("token"), "s3cret");
        site.rig.network.run(10_000);

        assertThat(site.command("status", "--json").output()).doesNotContain("hill-");
        assertThat(site.command("status", "--token-file", token).output()).contains("hill-7", "hill-bsc");
    }

    @Test
    void manyCallsWithOneProblemAreCountedAndNotListed() {
        for (int offset = 0; offset < 8; offset += 2) {
            site.call("ds/e1-1/s-2/su16-" + offset, "a" + offset);
        }
        site.talk(1, Rig.MGW, 0);
        site.rig.network.run(8000);

        List<String> lines = site.command("status").lines();

        assertThat(lines).filteredOn(line -> line.startsWith("call ")).hasSize(3);
        assertThat(lines).anyMatch(line -> line.contains("and 1 more like these"));
    }

    @Test
    void aGatewayOfTheFirstReleaseIsStillShownAndItsTextStaysText() throws IOException {
        String lines =
                "[{'line': 1, 'tunnels': [{'type': 'octoi\\u001b[2J\\u009b', 'timeslots': [2]}]}]".replace('\'', '"');
        Router old = new Router()
                .add("GET", "/api/v1/lines", request -> Response.of(200, "application/json", lines))
                .add("GET", "/api/v1/calls", request -> Response.of(200, "application/json", "[]"))
                .add("GET", "/api/v1/subslots", request -> Response.of(200, "application/json", "[]"))
                .add("GET", "/api/v1/config", request -> Response.of(200, "text/html", "<p>Welcome"));
        int port = FreePorts.block(1);
        String address = "--address=127.0.0.1:" + port;
        HttpServer server = new HttpServer(FreePorts.at(port), old);
        try (server) {
            assertThat(traugw("status", address).output()).contains("octoi?[2J?", "calls 0");
            assertThat(traugw("status", address, "--json").output()).matches("[ -~\n]*");
            assertThat(traugw("history", address).err()).contains("a release that has no /history\n");
            assertThat(traugw("config", address).err()).contains("is not traugw");
        }
        assertThat(traugw("status", address))
                .matches(run -> run.status() == 1 && run.err().contains("cannot reach"));
    }
}
