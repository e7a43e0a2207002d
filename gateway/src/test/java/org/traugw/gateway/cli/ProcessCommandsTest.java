package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.text.LogLevel;

/** The commands that concern the whole process. */
class ProcessCommandsTest {

    @TempDir
    Path folder;

    @Test
    void statusTellsOfAFailedReloadUntilOneSucceedsAndOfDraining() throws IOException {
        try (LocalServer gateway = new LocalServer(folder, "")) {
            String good = Files.readString(gateway.file);
            gateway.append("drain: 5\n");
            assertThat(gateway.command("reload").refusal()).contains("unknown key 'drain'");
            assertThat(gateway.command("status").output()).contains("the last reload failed", "unknown key 'drain'");

            Files.writeString(gateway.file, good);
            assertThat(gateway.command("reload", "--json").json().get("changes"))
                    .isEmpty();
            assertThat(gateway.command("status").output()).doesNotContain("reload", "draining");

            gateway.server.drain();
            assertThat(gateway.command("status").output()).contains("the gateway is draining");
            assertThat(gateway.command("status", "--json")
                            .json()
                            .at("/status/draining")
                            .asBoolean())
                    .isTrue();
        }
    }

    @Test
    void checkMakesAProblemTheExitStatus() throws IOException {
        try (ServedRig site = new ServedRig("")) {
            site.bts.send(10, Frames.speech(Codec.FR, 0));
            assertThat(site.command("status", "--check", "--line", 1).output()).contains("no problems");

            site.rig.gateway.calls().drain();
            assertThat(site.command("status", "--check", "--line", 1).status()).isEqualTo(3);
        }
    }

    @Test
    void whyAReloadFailedIsShownOnlyForTheToken() throws IOException {
        try (LocalServer gateway = new LocalServer(folder, "token: s3cret,")) {
            Path token = Files.writeString(folder.resolve("token"), "s3cret");
            gateway.append("  - {<<: *site, line: 2, account: hill, dscp: misplaced-secret}\n");
            gateway.command("reload", "--token-file", token).refusal();

            assertThat(gateway.command("status").output())
                    .contains("the last reload failed")
                    .doesNotContain("misplaced");
            assertThat(gateway.command("status", "--token-file", token).output())
                    .contains("misplaced-secret");
        }
    }

    @Test
    void configShowsWhatIsInForceWithoutItsSecrets() throws IOException {
        try (LocalServer gateway = new LocalServer(folder, "token: s3cret,")) {
            Path token = Files.writeString(folder.resolve("token"), "s3cret");
            gateway.append(
                    "  - {<<: *site, line: 2, name: 'no: #1', account: harbour-7x}\nio-uring: false\ndrain-s: 7\n");
            gateway.command("reload", "--token-file", token).output();

            String yaml = gateway.command("config", "--token-file", token).output();

            assertThat(yaml)
                    .contains("drain-s: 7\n", "io-uring: true\n", "2-4,9", "round-trip-ms: 200\n")
                    .doesNotContain("s3cret", "harbour-7", "null");
            assertThat(gateway.command("config", "--token-file", token, "--json")
                            .json()
                            .at("/http/token")
                            .asText())
                    .isEqualTo("(not shown)");
            for (String secret : List.of("s3cret", "harbour-7", "harbour-7x")) {
                yaml = yaml.replaceFirst("\\(not shown\\)", secret);
            }
            assertThat(ConfigFile.parse(yaml).tunnels())
                    .isEqualTo(ConfigFile.load(gateway.file).tunnels());
        }
    }

    @Test
    void theLogLevelIsShownAndChanged() throws IOException {
        LogLevel before = LogLevel.current();
        try (ServedRig site = new ServedRig("")) {
            assertThat(site.command("log-level", "error").lines()).containsExactly("error");
            assertThat(site.command("log-level", "eror").refusal()).contains("did you mean 'error'?");

            assertThat(LogLevel.current()).isEqualTo(LogLevel.ERROR);
            assertThat(site.command("log-level", "--json").json().get("level").asText())
                    .isEqualTo("error");
            assertThat(site.command("status").output()).contains("log level error");
        } finally {
            before.apply();
        }
    }
}
