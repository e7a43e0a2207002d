package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.ServedRig.ELSEWHERE;
import static org.traugw.gateway.cli.ServedRig.FIRST;
import static org.traugw.gateway.cli.ServedRig.SECOND;

import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HistoryCommandTest {
    private ServedRig site;

    @BeforeEach
    void start() throws IOException {
        site = new ServedRig("");
    }

    @AfterEach
    void close() {
        site.close();
    }

    private String endedCall(String endpoint, String callId) {
        String id = site.call(endpoint, callId);
        site.hangUp(endpoint);
        return id;
    }

    private List<String> found(Object... options) throws IOException {
        return site.command(Stream.concat(Stream.of("history", "--json"), Stream.of(options))
                        .toArray())
                .json()
                .findValuesAsText("id");
    }

    @Test
    void eachOptionNarrowsTheSearch() throws IOException {
        String first = endedCall(FIRST, "a1");
        String second = endedCall(SECOND, "a2");
        String third = endedCall(ELSEWHERE, "a3");

        assertThat(found()).containsExactly(third, second, first);
        assertThat(found("--line", "Harbour")).containsExactly(second, first);
        assertThat(found("--line", 99)).as("a line that may have been removed").isEmpty();
        assertThat(found("--call", "a2")).containsExactly(second);
        assertThat(found("--call", FIRST + "@mgw")).containsExactly(first);
        assertThat(found("--call", "a2&line=2")).isEmpty();
        assertThat(found("--since", "10m", "--limit", 1)).containsExactly(third);
        assertThat(found("--until", "10m")).isEmpty();
        assertThat(found("--since", OffsetDateTime.now(ZoneId.of("+05:30")).plusMinutes(1)))
                .isEmpty();
        assertThat(site.command("history", "--limit", 2).output()).contains("a higher --limit");
    }

    @Test
    void aRecordIsShownWhole() throws IOException {
        endedCall(FIRST, "a1");
        String id = endedCall(FIRST, "a2");

        assertThat(site.command("history", "a2").output())
                .startsWith("verdict ")
                .containsPattern("\nid +" + id)
                .containsPattern("\nline-name +Harbour")
                .containsPattern("\ndownlink\n  frames +0\n");
        Invocation newest = site.command("history", FIRST, "--json");
        assertThat(newest.json().get("id").asText()).isEqualTo(id);
        assertThat(newest.err()).contains("the newest of several");
    }

    @Test
    void aSearchThatCannotBeMeantIsRefused() {
        assertThat(site.command("history", "ff").refusal()).contains("has no call 'ff'");
        assertThat(site.command("history", "--since", "10").refusal()).contains("--since: expected a time such as 10m");
        assertThat(site.command("history", "--since", "5m", "--until", "15m").refusal())
                .contains("is later than");
        assertThat(site.command("history", "--limit", 0).refusal()).contains("from 1 to 5000");
        assertThat(site.command("history", "--call", "").refusal()).contains("empty");
    }
}
