package org.traugw.gateway.tools.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.traugw.gateway.tools.importer.Sites.bts;
import static org.traugw.gateway.tools.importer.Sites.channel;
import static org.traugw.gateway.tools.importer.Sites.line;
import static org.traugw.gateway.tools.importer.Sites.radio;
import static org.traugw.gateway.tools.importer.Sites.site;
import static org.traugw.gateway.tools.importer.Sites.trx;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.config.TunnelConfig.Trx;

/** What is made of osmo-bsc's cells: timeslots, signalling, TRXs and mode sets. */
class ImportLinesTest {
    private final Sites sites;

    ImportLinesTest(@TempDir Path folder) {
        sites = new Sites(folder);
    }

    private TunnelConfig tunnel(String text) {
        return sites.config(text).tunnels().get(0);
    }

    private List<String> warnings(String text) {
        return sites.imported(text).warnings();
    }

    @Test
    void aBscThatMayAskForOsmuxGetsIt() {
        assertThat(sites.config(site(0)).rtp().osmux()).isNull();
        assertThat(sites.config(site(0) + "msc 0\n osmux on\n").rtp().osmux()).isEqualTo(new Config.Osmux(1984, 4));
    }

    @Test
    void eachLineIsATunnelAndEachBtsACell() {
        String text =
                line(0) + bts(0, 0, 1) + trx(0, 0, 1, 2) + trx(1, 0, 2, 4) + bts(1, 0, 3) + trx(0, 0, 3, 30) + site(7);

        assertThat(warnings(text)).isEmpty();
        assertThat(sites.config(text).tunnels())
                .extracting(TunnelConfig::line, TunnelConfig::lapd, TunnelConfig::timeslots, TunnelConfig::trx)
                .containsExactly(
                        tuple(
                                0,
                                List.of(1),
                                List.of(2, 3, 4, 5, 30, 31),
                                List.of(new Trx(1, 2, "bts-0"), new Trx(2, 4, "bts-0"), new Trx(3, 30, "bts-1"))),
                        tuple(7, List.of(1), List.of(2, 3), List.of(new Trx(1, 2, "bts-7"))));
    }

    @ParameterizedTest
    @CsvSource({
        "TCH/F, true",
        "tch/h, true",
        "TCH/F_PDCH, true",
        "TCH/F_TCH/H_SDCCH8_PDCH, true",
        "DYNAMIC_OSMOCOM, true",
        "SDCCH8, false",
        "CCCH+SDCCH4, false",
        "PDCH, false",
        "NONE, false"
    })
    void onlyChannelsThatCanCarryACallGetATimeslot(String type, boolean traffic) {
        TunnelConfig tunnel = tunnel(line(0) + bts(0, 0, 1) + radio(0, 0, 1) + channel(5, type, 0, 9, 1));

        assertThat(tunnel.trafficTimeslots()).isEqualTo(traffic ? List.of(9) : List.of());
        assertThat(tunnel.trx()).isEqualTo(traffic ? List.of(new Trx(1, 8, "bts-0")) : List.of());
    }

    @Test
    void signallingOnAnotherTimeslotIsWarnedOfAndKeptInLapd() {
        String text = site(0).replace("timeslot 1 sub-slot full", "timeslot 16 sub-slot full");

        assertThat(tunnel(text).lapd()).containsExactly(16);
        assertThat(warnings(text))
                .satisfiesExactly(
                        oml -> assertThat(oml).contains("0.cfg: line 6: the OML of bts 0 must say 'timeslot 1'"),
                        rsl -> assertThat(rsl).contains("0.cfg: line 9: the RSL of bts 0 trx 0 must say 'timeslot 1'"));
        assertThat(sites.imported(text).yaml()).contains("# Warning: ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            e1_line 0 driver dahdi                | 'e1_line 0 driver unixsocket'
            rsl e1 line 0 timeslot 1 sub-slot 2   | sub-slot of 16 kbit/s
            abis-lower-transport super-channel    | no super-channel
            trx 1                                 | trx 1 has no 'rsl e1 line'
            msc 0; asp-protocol ipa               | 'asp-protocol m3ua'
            msc 0; osmux on                       | 'osmux off'
            phys_chan_config PDCH; gprs mode gprs | does not end packet data
            bts 1; type osmo-bts                  | bts 1 is not on E1
            mgw 0; mgw 1                          | 'mgw pool-target 0 strict'
            """)
    void whatCannotWorkIsWarnedOf(String added, String warning) {
        assertThat(warnings(site(0) + added.replace(';', '\n'))).anyMatch(text -> text.contains(warning));
    }

    @Test
    void aTrxWhoseChannelsAreOutOfOrderIsCarriedButNotFollowed() {
        String text = site(0) + channel(6, "TCH/F", 0, 9, 0);

        assertThat(tunnel(text).timeslots()).containsExactly(2, 3, 9);
        assertThat(tunnel(text).trx()).isEmpty();
        assertThat(warnings(text)).singleElement().asString().contains("not be followed", "timeslot 6 is elsewhere");
    }

    @Test
    void neitherOfTwoTrxsWithOneTeiOrOneSubSlotIsFollowed() {
        String sameTei = site(0) + trx(1, 0, 1, 4);
        String sameSubSlot = site(0) + trx(1, 0, 2, 3);

        assertThat(tunnel(sameTei).trx()).isEmpty();
        assertThat(warnings(sameTei)).anyMatch(text -> text.contains("has TEI 1, as the RSL of bts 0 trx 0 has"));
        assertThat(tunnel(sameSubSlot).trx()).isEmpty();
        assertThat(warnings(sameSubSlot)).anyMatch(text -> text.contains("same sub-slot as bts 0 trx 0 timeslot 4"));
    }

    @Test
    void aTrxInTheUnusedHalfOfAnotherIsNotFollowed() {
        String text = line(0) + bts(0, 0, 1) + radio(0, 0, 1) + channel(1, "TCH/F", 0, 2, 1) + trx(1, 0, 2, 3);

        assertThat(tunnel(text).trx()).containsExactly(new Trx(1, 2, "bts-0"));
        assertThat(warnings(text)).singleElement().asString().contains("E1 timeslots 3 and 4 for it alone");
    }

    @Test
    void theModeSetIsTheCellsLessWhatTheMscForbids() throws IOException {
        String text = Sites.written("osmo-bsc.cfg");

        assertThat(sites.imported(text).yaml()).contains("  amr-mode-set: [0, 2, 4, 7]\n");
        assertThat(sites.imported(text.replace("5_90k allowed", "5_90k forbidden"))
                        .yaml())
                .contains("  amr-mode-set: [0, 4, 7]\n");
    }

    @Test
    void modeSetsThatDifferOrRestOnDefaultsAreLeftToTheActivation() throws IOException {
        String text = Sites.written("osmo-bsc.cfg");

        assertThat(sites.imported(text + site(1) + "amr tch-f modes 0 2\n").yaml())
                .doesNotContain("amr-mode-set: ")
                .contains("[0, 2] is the set of bts 1 tch-f", "[0, 2, 4, 7] is the set of bts 0 tch-f");
        assertThat(sites.imported(text.replace("amr-config 5_90k allowed", "")).yaml())
                .doesNotContain("amr-mode-set: ");
        assertThat(sites.imported(text.replace("amr tch-f modes 0 2 4 7", "")).yaml())
                .doesNotContain("amr-mode-set: ");
    }

    @Test
    void aNameStaysText() {
        assertThat(tunnel(site(0) + "e1_line 0 name Höhe \"7\": #2 \\ no").name())
                .isEqualTo("Höhe \"7\": #2 \\ no");
        assertThat(tunnel(line(0) + bts(0, 0, 1) + "description null\n").name()).isEqualTo("null");
        assertThat(tunnel(site(0) + "e1_line 0 name ${file:secret}").name()).isNull();
    }

    @Test
    void anyLayoutPassesCheckAndATrxEntryAgreesWithEachOfItsChannels() {
        Random random = new Random(1);
        int[] timeslots = {1, 2, 3, 4, 5, 30, 31};
        int followed = 0;
        for (int round = 0; round < 200; round++) {
            StringBuilder text = new StringBuilder(line(0) + bts(0, 0, 62));
            // By TEI and radio timeslot, the sub-slot as counted from the line's start, or 0 for none.
            int[][] places = new int[3][8];
            for (int tei = 0; tei < places.length; tei++) {
                text.append(radio(tei, 0, tei));
                int first = timeslots[random.nextInt(timeslots.length)];
                for (int t = 0; t < 8; t++) {
                    int place = 4 * first + (random.nextInt(20) == 0 ? random.nextInt(8) : t);
                    if (random.nextInt(3) == 0 && place < 4 * 32) {
                        places[tei][t] = place;
                        text.append(channel(t, "TCH/F", 0, place / 4, place % 4));
                    }
                }
            }
            for (Trx trx : tunnel(text.toString()).trx()) {
                followed++;
                for (int t = 0; t < 8; t++) {
                    assertThat(places[trx.tei()][t]).as("%s", text).isIn(0, 4 * trx.timeslot() + t);
                }
            }
        }
        assertThat(followed).isGreaterThan(100);
    }
}
