package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.ServedRig.ELSEWHERE;
import static org.traugw.gateway.cli.ServedRig.FIRST;
import static org.traugw.gateway.cli.ServedRig.SECOND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.testing.Rig;

class CallsCommandTest {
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
    void theListIsNarrowedByALinesNumberOrName() throws IOException {
        String first = site.call(FIRST, "a1");
        String other = site.call(ELSEWHERE, "a2");

        assertThat(site.command("calls").output())
                .containsPattern(first + " +" + FIRST + " +Harbour +a1 +fr +127.0.0.1:5002 +\\d+ +ok")
                .contains(other, "Mühlberg 2", "calls 2, with problems 0");
        for (String line : List.of("2", "02", "mühlberg 2")) {
            assertThat(site.command("calls", "--line", line, "--json").json().findValuesAsText("id"))
                    .containsExactly(other);
        }
        assertThat(site.command("calls", "--line", "7").refusal()).contains("there is no line '7'");
        assertThat(site.command("calls", "--line", "harbor").refusal()).contains("did you mean 'Harbour'?");
    }

    @Test
    void aCallIsShownByEitherIdOrByItsEndpoint() throws IOException {
        String id = site.call(FIRST, "a1");
        site.call(SECOND, "a2");
        site.talk(1, Rig.MGW, 0);

        for (String name : List.of(id, id.toLowerCase(Locale.ROOT), "A1", FIRST, "DS/E1-1/s-2/su16-0@mgw")) {
            assertThat(site.command("calls", name, "--json").json().get("id").asText())
                    .isEqualTo(id);
        }
        assertThat(site.command("calls", id).output())
                .matches("(?s)verdict +ok\n.*")
                .containsPattern("quality\n(?s:.*)  packets-received +50\n")
                .containsPattern("counts\n(?s:.*)  radio_good +\\d+\n");
    }

    @Test
    void onlyTheCallThatIsNamedEnds() throws IOException {
        String id = site.call(FIRST, "a1");
        String twin = site.call(SECOND, "a1");

        assertThat(site.command("calls", "--end").refusal()).contains("needs the call");
        assertThat(site.command("calls", "--end", "a1").refusal()).contains("more than one", id, twin);
        assertThat(site.command("calls", "--end", id, "--line", "2").refusal()).contains("not for one call");
        assertThat(site.command("calls", "--end", id).output()).contains(id, FIRST, "has ended");

        assertThat(site.command("calls", "--json").json().findValuesAsText("id"))
                .containsExactly(twin);
        assertThat(site.command("calls", id).refusal()).contains("traugw history");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''              | there is no call ''
            ../reload       | is not an endpoint
            192.0.2.1:9460  | goes after --address
            ds/e1-9/s-1/su16-0 | there is no call on
            """)
    void whatNamesNoCallEndsNone(String name, String message) throws IOException {
        site.close();
        site = new ServedRig(Rig.call(""));

        assertThat(site.command("calls", "--end", name).refusal()).contains(message);
    }

    @Test
    void aChangeNeedsTheTokenAndReadingDoesNot() throws IOException {
        site.close();
        site = new ServedRig("http: {token: s3cret}");
        String id = site.call(FIRST, "a1");
        Path right = Files.writeString(folder.resolve("right"), "\uFEFFs3cret\r\n");
        Path wrong = Files.writeString(folder.resolve("wrong"), "other");

        assertThat(site.command("calls").output()).contains(id);
        for (Object[] change : new Object[][] {
            {"calls", "--end", id},
            {"line", 1, "out"},
            {"config"},
            {"log-level", "debug"},
            {"reload"},
            {"capture", id, "-o", folder.resolve("call.pcap")}
        }) {
            assertThat(site.command(change))
                    .isEqualTo(
                            new Invocation(1, "", "traugw: this needs the bearer token; give it with --token-file\n"));
        }
        assertThat(site.command("calls", "--end", id, "--token-file", wrong).err())
                .contains("another token");
        assertThat(site.command("calls", "--end", id, "--token-file", right).output())
                .contains("has ended");
    }
}
