package org.traugw.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.traugw.gateway.config.Samples.errors;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigErrorsTest {
    private static final String GOOD = """
            rtp: {address: 0.0.0.0, advertise: 127.0.0.1, jitter-buffer: {min-ms: 0, max-ms: 40}}
            tunnels:
              - line: 1
                type: octoi
                account: a
                timeslots: [2-15]
                listen: "[::1]:4000"
                bsc: {type: cesopsn, rtp-header: true, payload-type: 96, listen: "[::1]:4002", peer: "[::1]:4004"}
              - {line: 0, type: octoi, account: b, timeslots: [2], listen: "[::1]:4000"}
            calls:
              - endpoint: ds/e1-1/s-2/su16-2
                codec: amr
                payload: octet-aligned
                payload-type: 97
                listen: "[::1]:5000"
                mgw: "[::1]:5002"
            """;

    /** Returns each error's line and key. */
    private static List<String> places(String text) {
        return errors(text).stream()
                .map(error -> error.replaceFirst("^(line \\d+: [^:;,]+).*", "$1"))
                .toList();
    }

    @Test
    void aStandbyWithoutADirectoryHidesNoOtherError() {
        assertThat(places("state: {standby: true}\nthreads: 0\ntunnels: []"))
                .containsExactly("line 1: state.standby", "line 2: threads");
    }

    @Test
    void aStandbysFaultyDirectoryIsNamedAndNotCalledMissing() {
        assertThat(errors("state: {directory: '${TRAUGW_NOT_SET}', standby: true}\ntunnels: []"))
                .containsExactly("line 1: state.directory: the environment variable 'TRAUGW_NOT_SET' is not set");
    }

    @Test
    void replicationNamesEachMistakeButNeverTheSecret() {
        String text = """
                tunnels: [{line: 1, type: octoi, account: a, timeslots: [2], listen: 192.0.2.100:4000}]
                state:
                  directory: /var/lib/traugw
                  replication:
                    address: 192.0.2.100
                    listen: 192.0.2.100:9470
                    peers: [192.0.2.11:9470, 192.0.2.12:9470, 192.0.2.13:9470]
                    secret: hunter2
                """;

        assertThat(String.join("\n", errors(text)))
                .contains("needs 'standby: true'", "not the floating one", "the two nodes", "at least 16 characters")
                .doesNotContain("hunter2");
    }

    @Test
    void allErrorsAreListedInTheFilesOrder() {
        assertThat(places("""
                calls:
                  - {endpoint: ds/e1-7/s-2/su16-0, codec: mp3, listen: 127.0.0.1:5000}
                tunnels:
                  - line: 1
                    type: octoi
                    account: two words
                    timeslots:
                      - 2
                      - 32
                      - 33
                    listen: 4000
                    dscp: 1
                    dscp: 2
                    colour: red
                threads: 0
                """))
                .containsExactly(
                        "line 2: calls[0].endpoint",
                        "line 2: calls[0].mgw",
                        "line 2: calls[0].codec",
                        "line 6: tunnels[0].account",
                        "line 9: tunnels[0].timeslots",
                        "line 10: tunnels[0].timeslots",
                        "line 11: tunnels[0].listen",
                        "line 13: Duplicate field 'dscp'",
                        "line 14: tunnels[0]",
                        "line 15: threads");
    }

    @Test
    void jsonHasLinesToo() {
        assertThat(places("""
                // a site
                {
                \t"threads": 0,
                \t"tunnels": [
                \t\t{"line": 1, "type": "octoi", "timeslots": [2,
                \t\t\t32], "listen": "127.0.0.1:1"}]
                }
                """))
                .containsExactly("line 3: threads", "line 5: tunnels[0].account", "line 6: tunnels[0].timeslots");
        assertThat(errors("{\"tunnels\": [\n{\"line\": 1\n]}"))
                .containsExactly("line 3: Unexpected close marker ']': expected '}' (for Object starting at line 2)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tunnels:             | tunels:               | line 2: unknown key 'tunels'
            line: 1              | line: one             | line 3: tunnels[0].line
            line: 1              | lines: 1              | line 3: tunnels[0]
            type: octoi, acc     | type: octio, acc      | line 9: tunnels[1].type
            type: cesopsn        | type: trau-rtp        | line 8: tunnels[0].bsc.type
            account: a           | acount: a             | line 5: tunnels[0]
            [2-15]               | [2-32]                | line 6: tunnels[0].timeslots
            timeslots: [2-15]    | timeslot: [2-15]      | line 6: tunnels[0]
            rtp-header: true     | rtp-header: maybe     | line 8: tunnels[0].bsc.rtp-header
            [::1]:4002           | [::1]                 | line 8: tunnels[0].bsc.listen
            [::1]:5000           | [::1]                 | line 15: calls[0].listen
            su16-2               | su16                  | line 11: calls[0].endpoint
            codec: amr           | codec: amt            | line 12: calls[0].codec
            min-ms: 0            | min-ms: none          | line 1: rtp.jitter-buffer.min-ms
            advertise: 127.0.0.1 | advertise: 127.1      | line 1: rtp.advertise
            advertise:           | advertize:            | line 1: rtp
            """)
    void oneSlipIsOneError(String good, String bad, String place) {
        assertThat(places(GOOD.replace(good, bad))).containsExactly(place);
    }

    @Test
    void anErrorThatAliasesSpreadIsListedOnce() {
        assertThat(places(Samples.sites(300, "timeslots: [32], listen: 127.0.0.1:1, subslot: su16-0, colour: red")))
                .containsExactly("line 2: tunnels[0]", "line 2: tunnels[0].subslot", "line 2: tunnels[0].timeslots");
    }

    @Test
    void aConflictIsNamedWhereTheAliasStands() {
        assertThat(places("""
                tunnels:
                  - &a {line: 1, type: clearmode, timeslots: 2, listen: 127.0.0.1:1, peer: 127.0.0.1:2}
                  - {<<: *a, line: 2}
                  - *a
                """))
                .containsExactly(
                        "line 3: tunnels[1].listen", "line 4: tunnels[2].listen", "line 4: tunnels[2].timeslots");
    }

    @Test
    void aMissingVariableIsListedOnce() {
        assertThat(errors("mgcp:\n  listen: ${IP}:1\nsignalling:\n  listen: ${IP}:2\ntunnels: []"))
                .containsExactly("line 2: mgcp.listen: the environment variable 'IP' is not set");
    }

    @Test
    void theListIsBounded() {
        assertThat(errors("tunnels:\n" + "  - 1\n".repeat(50))).hasSize(50);
        assertThat(errors("tunnels:\n" + "  - 1\n".repeat(5000))).hasSize(51).endsWith("has more errors than these 50");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            http: {hosts: [${A}]}   | line 2: hosts: inside braces or brackets, a value with ${...} needs quotes
            http: {token: *abc}     | line 2: found undefined alias abc; its anchor must come first
            http: {token: !env A}   | line 2: the tag '!env' means nothing here
            http: {token: {{a}}}    | line 2: a key must be a name
            http: {<<: 3}           | line 2: <<: expected an alias of keys and values
            http: {token: "\\Uffffffff"} | line 2:
            http: {token: \u0090}   | line 2: has the control character U+0090
            --- {tunnels: []}       | line 2: a second document starts here
            """)
    void aSlipOfSyntaxIsExplained(String line, String message) {
        assertThat(errors("tunnels: []\n" + line)).singleElement().asString().startsWith(message);
    }

    @Test
    void whatAnEditorOrAPasteLeavesIsNamed() {
        assertThat(errors("tunnels:\n\t- line: 1"))
                .containsExactly("line 2: has a tab, which YAML does not take here; type spaces");
        assertThat(errors("```yaml\ntunnels: []\n```"))
                .containsExactly("line 1: has the ``` of a Markdown page; remove the lines that start with it");
    }

    @Test
    void anOpenBraceIsTracedToItsLine() {
        assertThat(errors("tunnels: []\nhttp: {token: a\n\nthreads: 1\n"))
                .singleElement()
                .asString()
                .endsWith("that starts on line 2");
    }

    @Test
    void aVariableInBracesNeedsQuotes() throws IOException {
        assertThat(errors(Files.readString(Samples.file("variable-in-braces.yaml"))))
                .containsExactly("line 2: listen: inside braces or brackets,"
                        + " a value with ${...} needs quotes around it, as in \"${IP}:2427\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gateway/src/test/resources/config/osmo-mgw.cfg",
                "examples/lab/osmo-mgw.cfg",
                "examples/lab/osmo-bsc.cfg",
                "examples/lab/osmo-stp.cfg"
            })
    void aVtyFileIsRecognised(String file) throws IOException {
        String text = Files.readString(Samples.ROOT.resolve(file));

        assertThat(List.of(text, text.replace("\n", "\r\n")))
                .allSatisfy(saved -> assertThat(errors(saved))
                        .singleElement()
                        .asString()
                        .contains("Osmocom VTY file", "docs/osmo-mgw.md"));
    }

    @Test
    void yamlThatLacksAColonIsNoVtyFile() {
        assertThat(errors("mgcp\n  listen: 127.0.0.1:1\ntunnels: []"))
                .singleElement()
                .asString()
                .startsWith("line 2: ");
    }

    @Test
    void aRequestsBodyHasNoLinesAndNoVariables() throws IOException {
        Section body = Section.root(new ObjectMapper().readTree("{\"a\": \"${PATH}\", \"b\": 9}"), "a", "b");

        assertThat(body.required("a", Function.identity())).isEqualTo("${PATH}");
        assertThatThrownBy(() -> body.integer("b", 0, 5, 0))
                .hasMessage("b: expected a whole number from 0 to 5, not '9'");
    }
}
