package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Outside;

class ImportCommandTest {
    /** As osmo-bsc 1.9 wrote the lab's file, less the logging levels. */
    private static final Path WRITTEN =
            Path.of(System.getProperty("traugw.root"), "gateway/src/test/resources/import/osmo-bsc.cfg");

    private static final String DEBIAN = "/usr/share/doc/osmo-bsc/examples/osmo-bsc/";

    private final Path file;

    ImportCommandTest(@TempDir Path folder) {
        file = folder.resolve("osmo-bsc.cfg");
    }

    private static List<String> settings(Invocation run) {
        return run.lines().stream()
                .filter(line -> !line.isEmpty() && !line.strip().startsWith("#"))
                .toList();
    }

    @Test
    void aFileThatOsmoBscWroteGivesItsSiteWithoutAWarning() {
        Invocation run = traugw("import", WRITTEN);

        assertThat(run.err()).isEmpty();
        assertThat(settings(run)).containsExactlyElementsOf("""
                mgcp:
                  listen: 127.0.0.1:2427
                signalling:
                  listen: 127.0.0.1:2429
                rtp:
                  address: 127.0.0.1
                speech:
                  amr-mode-set: [0, 2, 4, 7]
                tunnels:
                  - line: 0
                    type: octoi
                    account: line-0
                    listen: 127.0.0.1:10013
                    lapd: [1]
                    timeslots: [2, 3]
                    trx:
                      - {tei: 1, timeslot: 2, cell: bts-0}
                """.lines().toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nokia/osmo-bsc.insite.cfg              | [1]                           | {tei: 1, timeslot: 2,
            siemens/osmo-bsc.bs11.cfg              | [1]                           | {tei: 1, timeslot: 2,
            ericsson/osmo-bsc.rbs2308.cfg          | [1]                           | {tei: 0, timeslot: 2,
            ericsson/osmo-bsc.dug20-rus01-4trx.cfg | [1, 4, 7, 10]                 | {tei: 3, timeslot: 11,
            ericsson/osmo-bsc.dug20-rus02-8trx.cfg | [1, 4, 7, 10, 13, 16, 19, 22] | {tei: 7, timeslot: 23,
            """)
    void debiansExamplesGiveFilesThatPassCheck(String example, String lapd, String lastTrx) throws IOException {
        Invocation run = traugw(
                "import",
                Outside.file(DEBIAN + example),
                Outside.file("/usr/share/doc/osmo-mgw/examples/osmo-mgw/osmo-mgw-abis_e1.cfg"));

        assertThat(run.output()).contains("lapd: " + lapd, lastTrx, "ports: 4002-16000");
        assertThat(run.err()).startsWith("traugw: warning: ").contains("driver unixsocket");
        assertThat(traugw("check", Files.writeString(file, run.output())).output())
                .contains("is valid: lines 1");
    }

    static Stream<Named<UnaryOperator<String>>> edits() {
        return Stream.of(
                Named.of("CRLF", text -> text.replace("\n", "\r\n")),
                Named.of("CR", text -> text.replace('\n', '\r')),
                Named.of("no indentation", text -> text.replaceAll("(?m)^ +", "")),
                Named.of("tabs", text -> text.replace(' ', '\t')),
                Named.of("no-break spaces", text -> text.replace(' ', (char) 0xa0)),
                Named.of("capitals", text -> text.toUpperCase(Locale.ROOT)),
                Named.of("comments", text -> text.replace("\n", " ! trx 9\n# bts 9\n\n")),
                Named.of("DOS's end mark", text -> text + "msc 0\nasp-protocol m3ua" + (char) 0x1a),
                Named.of("a terminal's prompt", text -> "OsmoBSC# show running-config\n" + text + "end\nOsmoBSC# "),
                Named.of(
                        "a setting that a later one replaces",
                        text -> text.replace("rsl e1 tei 1", "rsl e1 tei 5") + "bts 0\ntrx 0\nrsl e1 tei 1\n"));
    }

    @ParameterizedTest
    @MethodSource("edits")
    void anEditedFileGivesTheSame(UnaryOperator<String> edit) throws IOException {
        Invocation run = traugw("import", Files.writeString(file, edit.apply(Files.readString(WRITTEN))));

        assertThat(settings(run)).isEqualTo(settings(traugw("import", WRITTEN)));
        assertThat(run.err()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileWithAByteOrderMarkGivesTheSame(String encoding) throws IOException {
        Files.writeString(file, (char) 0xfeff + Files.readString(WRITTEN), Charset.forName(encoding));

        assertThat(settings(traugw("import", file))).isEqualTo(settings(traugw("import", WRITTEN)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            bts 0; oml e1 line 0 timeslot 32 sub-slot full  | line 2: 'oml e1 line 0 timeslot 32 sub-slot full': expected
            bts 0; oml e1 line 0 timeslot 1 sub-slot        | a value is missing
            bts 0; trx 0; timeslot 1; phys_chan_config THC/F | 'THC/F' is not a type of channel
            trx 0                                           | line 1: 'trx 0': is outside any 'bts'
            bts 0; type osmo-bts                            | has no BTS on E1
            mgcp                                            | osmo-bsc's file is missing
            tunnels: []                                     | is not a configuration of osmo-bsc
            """)
    void aBadFileIsRefusedWithItsCause(String text, String cause) throws IOException {
        Invocation run = traugw("import", Files.writeString(file, text.replace(';', '\n')));

        assertThat(run.refusal()).contains(cause);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void theFilesOfTwoBscsAreRefused() {
        assertThat(traugw("import", WRITTEN, WRITTEN).refusal()).contains("is a second file of osmo-bsc");
    }
}
