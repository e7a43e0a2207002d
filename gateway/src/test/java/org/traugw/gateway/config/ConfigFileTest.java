package org.traugw.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.text.InputException;

class ConfigFileTest {
    private static final String GOOD = """
            http:
              listen: 127.0.0.1:9460
            tunnels:
              - {line: 1, type: clearmode, timeslots: [2], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
              - {line: 1, type: trau-rtp, timeslots: [3], subslot: su16-0, listen: "[::1]:4004", peer: "[::1]:4006"}
            calls:
              - endpoint: ds/e1-1/s-2/su16-2
                codec: amr
                payload: standard
                listen: 127.0.0.1:5000
                mgw: localhost:5002
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tunnels:             | tunels:                  | unknown key 'tunels'; did you mean 'tunnels'?
            timeslots: [2]       | timeslot: [2]            | tunnels[0]: unknown key 'timeslot'; did you mean 'timeslots'?
            mgw:                 | MGW:                     | calls[0]: unknown key 'MGW'; did you mean 'mgw'?
            codec: amr           | colour: red              | calls[0]: unknown key 'colour'; the keys here are endpoint,
            type: clearmode      | type: clearmod           | did you mean 'clearmode'?
            codec: amr           | codec: [amr]             | calls[0].codec: expected a single value
            timeslots: [2]       | timeslots: [32]          | tunnels[0].timeslots: expected a whole number from 1 to 31, not '32'
            timeslots: [2]       | timeslots: [2, 4]        | a clearmode tunnel carries one timeslot
            timeslots: [3]       | timeslots: [2]           | tunnels[1].timeslots: timeslot 2 of line 1 is already in
            timeslots: [2]       | timeslots: [2], lapd: 1  | a clearmode tunnel carries one timeslot
            timeslots: [2]       | lapd: [2, 2]             | tunnels[0].lapd: names a timeslot twice
            timeslots: [2]       | lapd: [2]                | calls[0].endpoint: no tunnel ends ds/e1-1/s-2/su16-2
            timeslots: [3]       | lapd: [3]                | tunnels[1].lapd: does not apply to trau-rtp
            subslot: su16-0,     | ``                       | tunnels[1].subslot: is required
            su16-0               | su16-1                   | starts at offset 0, 2, 4 or 6, not 1
            s-2/su16-2           | s-3/su16-2               | calls[0].endpoint: no tunnel ends ds/e1-1/s-3/su16-2
            127.0.0.1:5000       | 0.0.0.0:4000             | calls[0].listen: 0.0.0.0:4000 is already used
            127.0.0.1:5000       | 127.0.0.1:70000          | expected a port from 1 to 65535
            127.0.0.1:5000       | 5000                     | expected host:port
            127.0.0.1:5000       | 127.0.1:5000             | '127.0.1' is not an IP address
            127.0.0.1:5000       | [::1]:5000               | line 10: an IPv6 address needs quotes
            localhost:5002       | "[::1]:5002"             | one is IPv4 and the other IPv6
            localhost:5002       | 0.0.0.0:5002             | a peer needs an address of its own
            payload: standard    | codec: fr                | line 9: Duplicate field 'codec'
            payload: standard    | payload-type: 72         | cannot be told from RTCP
            payload: standard    | amr-mode-set: [0, 8]     | calls[0].amr-mode-set: expected a whole number from 0 to 7
            payload: standard    | idle-frames: maybe       | expected true or false
            """)
    void aFaultIsNamedWithItsPlace(String good, String bad, String message) {
        assertThatThrownBy(() -> ConfigFile.parse(GOOD.replace(good, bad)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {timeslot: 2}                                 | tunnels[0].trx[0].tei: is required
            {tei: 1}                                      | tunnels[0].trx[0].timeslot: is required
            {tei: 127, timeslot: 2}                       | trx[0].tei: expected a whole number from 0 to 126
            {tei: 1, timeslot: 31}                        | trx[0].timeslot: expected a whole number from 1 to 30
            {tei: 1, timeslot: 2, cel: a}                 | unknown key 'cel'; did you mean 'cell'?
            {tei: 1, timeslot: 2}, {tei: 1, timeslot: 4}  | trx[1].tei: an earlier TRX of line 1 has TEI 1
            {tei: 1, timeslot: 2}, {tei: 2, timeslot: 3}  | trx[1].timeslot: a TRX takes two timeslots, and that with TEI 1 has 2 and 3
            {tei: 1, timeslot: 3}, {tei: 2, timeslot: 2}  | trx[1].timeslot: a TRX takes two timeslots, and that with TEI 1 has 3 and 4
            """)
    void aFaultOfATrxIsNamedWithItsPlace(String trx, String message) {
        assertThatThrownBy(() -> ConfigFile.parse(GOOD.replace("[2],", "[2], trx: [" + trx + "],")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aTeiIsTakenOnItsWholeLineAndOnNoOther() {
        String text = """
                tunnels:
                  - {line: 1, type: octoi, account: a, timeslots: 2, listen: 127.0.0.1:1, trx: [{tei: 1, timeslot: 2}]}
                  - {line: 2, type: octoi, account: b, timeslots: 4, listen: 127.0.0.1:1, trx: [{tei: 1, timeslot: 4, cell: 7}]}
                """;

        assertThat(ConfigFile.parse(text).tunnels())
                .flatMap(TunnelConfig::trx)
                .containsExactly(new TunnelConfig.Trx(1, 2, null), new TunnelConfig.Trx(1, 4, "7"));
        assertThatThrownBy(() -> ConfigFile.parse(text.replace("line: 2", "line: 1")))
                .hasMessageContaining("tunnels[1].trx[0].tei: an earlier TRX of line 1 has TEI 1");
    }

    @Test
    void anInvisibleCharacterIsNamedWithItsLine() {
        assertThatThrownBy(() -> ConfigFile.parse("tunnels:\n  - line: 1\n\u001a"))
                .hasMessageStartingWith("line 3: has the control character U+001A");
        assertThatThrownBy(() -> ConfigFile.parse("tunnels:\n  - line:\u00a01\n    type: octoi\n"))
                .hasMessage("line 2: has a no-break space; type an ordinary one");
    }

    @Test
    void signallingTimeslotsAreNotTheBscs() {
        String text = """
                tunnels:
                  - {line: 1, type: octoi, account: a, timeslots: [2-29], lapd: [1], listen: 127.0.0.1:1,
                     bsc: {type: octoi, account: a, listen: 127.0.0.1:2, peer: 127.0.0.1:3}}
                """;

        assertThat(ConfigFile.parse(text).tunnels().get(0).bsc().timeslots()).containsExactly(30, 31);
        assertThatThrownBy(() -> ConfigFile.parse(text.replace("bsc: {", "bsc: {timeslots: [1, 30], ")))
                .hasMessageContaining("tunnels[0].lapd: names a timeslot that 'bsc' passes on");
    }

    @Test
    void jsonMayHaveCommentsAndTrailingCommas() {
        String json = """
                {
                  // the site
                  "tunnels": [{"line": 7, "type": "octoi", "account": "a", "timeslots": [2], "listen": "127.0.0.1:4000"},],
                }
                """;
        assertThat(ConfigFile.parse(json).tunnels())
                .extracting(TunnelConfig::line)
                .containsExactly(7);
    }

    @Test
    void valuesComeFromTheEnvironmentAndFromFilesAndStayValues(@TempDir Path folder) throws IOException {
        Path token = Files.writeString(folder.resolve("token"), "s3cret}:$1\n");
        String text = """
            http: {listen: "${HOST}:${PORT:-9999}", token: "${file:%s}"}
            tunnels: []
            """.formatted(token);
        Config.Http http = ConfigFile.parse(text, Map.of("HOST", "127.0.0.2")).http();
        assertThat(http.listen()).isEqualTo(new InetSocketAddress("127.0.0.2", 9999));
        assertThat(http.token()).isEqualTo("s3cret}:$1");
        assertThatThrownBy(() -> ConfigFile.parse(text, Map.of()))
                .hasMessage("line 1: http.listen: the environment variable 'HOST' is not set");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aValuesFileMayBeAsWindowsSavesIt(String encoding, @TempDir Path folder) throws IOException {
        Path token = Files.write(folder.resolve("token"), ((char) 0xfeff + "s3cret\r\n").getBytes(encoding));
        Config config = ConfigFile.parse("tunnels: []\nhttp: {token: '${file:" + token + "}'}");

        assertThat(config.http().token()).isEqualTo("s3cret");
    }

    @Test
    void aNameInAnotherEncodingIsRefusedButSuchACommentIsNot(@TempDir Path folder) throws IOException {
        String text = "# Höhe\ntunnels: [{line: 1, type: octoi, account: a, timeslots: 2, listen: 127.0.0.1:1}]";
        Path file = Files.write(folder.resolve("site.yaml"), text.getBytes(StandardCharsets.ISO_8859_1));
        assertThat(ConfigFile.load(file).tunnels()).hasSize(1);

        Files.write(file, text.replace("{", "{name: Höhe, ").getBytes(StandardCharsets.ISO_8859_1));
        assertThatThrownBy(() -> ConfigFile.load(file))
                .hasMessageEndingWith("tunnels[0].name: has a letter that is not in UTF-8; save the file as UTF-8");
    }

    @Test
    void aPayloadFormatMustSuitTheCodec() {
        String text = GOOD.replace("amr", "fr").replace("standard", "octet-aligned");

        assertThatThrownBy(() -> ConfigFile.parse(text))
                .hasMessage("line 9: calls[0].payload: octet-aligned is not a format for fr");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "# nothing",
                "http: {}",
                "- a",
                "tunnels: 3",
                "tunnels: []\n---\ntunnels: []",
                "{\"tunnels\": ["
            })
    void whatIsNoConfigurationIsRefused(String text) {
        assertThatThrownBy(() -> ConfigFile.parse(text)).isInstanceOf(InputException.class);
    }

    @Test
    void jsonSaysTheSameAsYaml() {
        String json = """
                {\t"tunnels": [{"line": 1, "type": "clearmode", "timeslots": [2],
                \t\t"listen": "127.0.0.1:4000", "peer": "127.0.0.1:4002"}]}
                """;

        assertThat(ConfigFile.parse(json).tunnels())
                .containsExactly(ConfigFile.parse(GOOD).tunnels().get(0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileSavedOnWindowsReadsTheSame(String charset, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("traugw.yaml"), "\ufeff" + GOOD.replace("\n", "\r\n"), Charset.forName(charset));

        assertThat(ConfigFile.load(file)).isEqualTo(ConfigFile.parse(GOOD));
    }

    @Test
    void theExamplesAreValid() throws IOException {
        try (Stream<Path> examples = Files.walk(Path.of(System.getProperty("traugw.root"), "examples"))) {
            assertThat(examples.filter(file -> file.toString().endsWith(".yaml"))
                            .map(ConfigFile::load))
                    .isNotEmpty()
                    .allMatch(config -> !config.tunnels().isEmpty());
        }
    }
}
