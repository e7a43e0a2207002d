package org.traugw.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.traugw.gateway.config.Samples.errors;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AsTypedTest {
    private static TunnelConfig tunnel(String keys) {
        return ConfigFile.parse("tunnels: [{line: 1, type: octoi, timeslots: 2, listen: 127.0.0.1:1, " + keys + "}]")
                .tunnels()
                .get(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {0x200c, 0x200d})
    void aNameMayHaveAZeroWidthJoiner(int joiner) {
        String name = "کوه" + Character.toString(joiner) + "ها";

        assertThat(tunnel("account: a, name: " + name).name()).isEqualTo(name);
    }

    @Test
    void anAliasStandsForItsAnchorsValue() {
        assertThat(ConfigFile.load(Samples.file("alias.yaml")).tunnels().get(0).links())
                .extracting(LinkConfig::account)
                .containsExactly("site-7", "site-7");
    }

    @Test
    void aMergeKeyBringsTheKeysThatAreLeftOut() {
        List<TunnelConfig> tunnels =
                ConfigFile.load(Samples.file("merge-key.yaml")).tunnels();

        assertThat(tunnels)
                .extracting(
                        TunnelConfig::line,
                        each -> each.bts().account(),
                        each -> each.trafficTimeslots().size())
                .containsExactly(tuple(1, "a", 14), tuple(2, "b", 14));
    }

    @Test
    void ownKeysWinAndThenTheEarlierOfAListOfMerges() {
        TunnelConfig third = ConfigFile.parse("""
                tunnels:
                  - &a {line: 1, type: octoi, account: a, timeslots: &ts [2, 3], listen: 127.0.0.1:1, dscp: 1, lapd: 1}
                  - &b {<<: *a, line: 2, account: b, timeslots: [4], dscp: 2, round-trip-ms: 70}
                  - {line: 3, <<: [{dscp: 3}, *b, *a], account: c, timeslots: *ts, lapd: ~}
                """).tunnels().get(2);

        assertThat(third.line()).isEqualTo(3);
        assertThat(third.bts().dscp()).isEqualTo(3);
        assertThat(third.roundTripMillis()).isEqualTo(70);
        assertThat(third.bts().timeslots()).containsExactly(2, 3);
        assertThat(third.lapd()).isEmpty();
    }

    @Test
    void hundredsOfSitesShareOneAnchor() {
        List<TunnelConfig> tunnels = ConfigFile.parse(Samples.sites(900, "timeslots: [2-3], listen: 127.0.0.1:1"))
                .tunnels();

        assertThat(tunnels).hasSize(900);
        assertThat(tunnels.get(899).bts().account()).isEqualTo("s899");
        assertThat(tunnels.get(899).trafficTimeslots()).containsExactly(2, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"[%s]", "{<<: [%s]}"})
    @Timeout(20)
    void aBillionLaughsAreRefusedWithTheLimit(String level) {
        StringBuilder text = new StringBuilder("a0: &a0 {lol: lol}\n");
        for (int i = 1; i < 30; i++) {
            text.append("a%d: &a%<d %s\n".formatted(i, level.formatted(("*a" + (i - 1) + ",").repeat(10))));
        }

        assertThat(errors(text.toString()))
                .containsExactly("line 7: the aliases up to '*a5' expand the file beyond the limit of 3 MiB");
    }

    @Test
    void aLongValueCountsEachTimeThatItIsUsed() {
        assertThat(errors("a: &a " + "x".repeat(100_000) + "\nb: [" + "*a,".repeat(40) + "]"))
                .containsExactly("line 2: the aliases up to '*a' expand the file beyond the limit of 3 MiB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tunnels: &t\n  - *t", "tunnels:\n  - &t {<<: *t}", "tunnels:\n  - &t {bsc: *t}"})
    void aRecursiveFileIsRefusedWithTheLimit(String text) {
        assertThat(errors(text))
                .containsExactly("line 2: the alias '*t' is inside its own anchor,"
                        + " so it would expand the file beyond the limit of 3 MiB");
    }

    @Test
    void leadingZerosAreNotOctal() {
        TunnelConfig tunnel =
                ConfigFile.load(Samples.file("leading-zeros.yaml")).tunnels().get(0);

        assertThat(tunnel.line()).isEqualTo(10);
        assertThat(tunnel.bts().account()).isEqualTo("0042");
        assertThat(tunnel.bts().timeslots()).containsExactly(10, 11, 12);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"0042", "1e3", "1_000", "no", "On", "TRUE", "1:30", "0x2e", "+5", "1.10", ".inf", "2024-01-02"})
    void aNameStaysAsItWasTyped(String name) {
        assertThat(tunnel("account: " + name).bts().account()).isEqualTo(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e3", "1.10", "-0"})
    void soDoesANumberInJson(String name) {
        String json = """
                {"tunnels": [{"line": 1, "type": "octoi", "account": %s, "timeslots": 2, "listen": "127.0.0.1:1"}]}
                """.formatted(name);

        assertThat(ConfigFile.parse(json).tunnels().get(0).bts().account()).isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource({"0x2e, 46", "+5, 5", "1_000, 1000", "0b101, 5", "010, 10", "089, 89", "-0, 0", "~, 200", "null, 200"})
    void aNumberHasYamlsForms(String typed, int value) {
        assertThat(tunnel("account: a, round-trip-ms: " + typed).roundTripMillis())
                .isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e3", "1:30", "1.0", "_1", "0x", "-1", "4294967297", "0x100000001"})
    void whatIsNoWholeNumberInRangeIsQuotedAsTyped(String typed) {
        assertThat(errors("tunnels: []\ndrain-s: " + typed))
                .containsExactly("line 2: drain-s: expected a whole number from 0 to 86400, not '" + typed + "'");
    }

    @ParameterizedTest
    @CsvSource({"yes, true", "ON, true", "True, true", "No, false", "off, false", "FALSE, false"})
    void aFlagHasYamlsForms(String typed, boolean value) {
        assertThat(tunnel("account: a, time-alignment: " + typed).timeAlignment())
                .isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource({
        "EF, 46",
        "ef, 46",
        "Va, 44",
        "BE, 0",
        "df, 0",
        "CS0, 0",
        "cs3, 24",
        "CS7, 56",
        "AF11, 10",
        "af32, 28",
        "AF43, 38",
        "0x2e, 46"
    })
    void dscpTakesTheUsualNames(String name, int value) {
        assertThat(tunnel("account: a, dscp: " + name).bts().dscp()).isEqualTo(value);
        assertThat(ConfigFile.parse("tunnels: []\nrtp: {dscp: " + name + "}")
                        .rtp()
                        .options()
                        .dscp())
                .isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"CS8", "AF14", "AF51", "64"})
    void dscpRefusesOthers(String name) {
        assertThat(errors("tunnels: []\nrtp: {dscp: " + name + "}"))
                .containsExactly("line 2: rtp.dscp: expected a whole number from 0 to 63,"
                        + " or EF, VA, BE, DF, CS0 to CS7 or AF11 to AF43, not '" + name + "'");
    }

    @Test
    void valuesMayHaveAnyLetterCase() {
        String text = """
                log: {format: json, level: warn}
                tunnels: [{line: 1, type: trau-rtp, timeslots: 2, subslot: su16-2, listen: 127.0.0.1:1, peer: 127.0.0.1:2}]
                calls: [{endpoint: ds/e1-1/s-2/su16-2, codec: amr, payload: octet-aligned, listen: 127.0.0.1:4, mgw: 127.0.0.1:6}]
                """;
        String upper = Pattern.compile(": [a-z][^,}]*")
                .matcher(text)
                .replaceAll(value -> value.group().toUpperCase(Locale.ROOT));

        assertThat(upper).contains("DS/E1-1/S-2/SU16-2");
        assertThat(ConfigFile.parse(upper)).isEqualTo(ConfigFile.parse(text));
    }
}
