package org.traugw.gateway.tools.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.traugw.gateway.tools.importer.Sites.site;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.config.TunnelConfig;

/** What is made of the addresses in all three files, and of osmo-e1d's accounts. */
class ImportAddressesTest {
    private static final String MGW = "mgw 0\n local-ip 192.0.2.2\n remote-ip 192.0.2.10\n remote-port 2430\n";

    private final Sites sites;

    ImportAddressesTest(@TempDir Path folder) {
        sites = new Sites(folder);
    }

    private List<LinkConfig> links(String... texts) {
        return sites.config(texts).tunnels().stream().map(TunnelConfig::bts).toList();
    }

    private static String client(String account, String mode) {
        return "octoi-client 192.0.2.10 10013\n local-bind 0.0.0.0 3333\n account " + account + "\n  mode " + mode;
    }

    @Test
    void theGatewayListensWhereOsmoBscSendsInEachWayOfSayingIt() {
        String prefixed = MGW.replace("\n ", "\n mgw ");
        for (String mgw : List.of(MGW, prefixed, prefixed.replace("mgw 0", "msc 0"))) {
            assertThat(sites.imported(site(0) + mgw).yaml())
                    .contains(
                            "mgcp:\n  listen: 192.0.2.10:2430\n  allow: [192.0.2.2]\n",
                            "signalling:\n  listen: 192.0.2.10:2429\n  allow: [192.0.2.2]\n",
                            "  address: 192.0.2.10\n",
                            "traugw bsc-link --gateway 192.0.2.10:2429 0=/tmp/osmo_abis_line_0\n");
        }
    }

    @Test
    void ofAPoolTheMgwToWhichTheE1CellsArePinnedIsReplaced() {
        Import result = sites.imported(site(0) + "mgw pool-target 1 strict\n"
                + "bts 1\n type osmo-bts\n mgw pool-target 0 strict\n" + MGW
                + "mgw 1\n local-ip 2001:db8::2\n remote-ip 2001:db8::10\n");

        assertThat(result.yaml()).contains("  listen: \"[2001:db8::10]:2427\"\n  allow: [\"2001:db8::2\"]\n");
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void osmoMgwsSettingsAreCarriedOverOrNamed() throws IOException {
        assertThat(sites.imported(Sites.written("osmo-mgw.cfg"), site(0)).yaml())
                .contains(
                        "rtp:\n  address: 127.0.0.1\n  ports: 4002-16001\n  dscp: 46\n  rtcp: false\n",
                        "# Not carried over from osmo-mgw",
                        "'rtp ip-probing'");
    }

    @Test
    void aWildcardIsNarrowedForMgcpAndGetsAnAddressToAdvertiseForRtp() {
        String mgw = "mgcp\n bind ip 0.0.0.0\n bind port 2430\n rtp bind-ip 0.0.0.0\n force-realloc 0\n";

        assertThat(sites.imported(site(0) + MGW, mgw).yaml())
                .contains(
                        "  listen: 192.0.2.10:2430\n",
                        "  evict: false\n",
                        "  address: 0.0.0.0\n  advertise: 192.0.2.10\n");
    }

    @Test
    void filesThatDisagreeOnMgcpsAddressAreWarnedOf() {
        assertThat(sites.imported(site(0) + MGW, "mgcp\n bind ip 192.0.2.11\n").warnings())
                .singleElement()
                .asString()
                .contains("osmo-mgw listens at 192.0.2.11:2427, but osmo-bsc sends to 192.0.2.10:2430");
    }

    @Test
    void withoutOsmoE1dTheTunnelIsAGuessThatSaysSo() {
        assertThat(sites.imported(site(4)).yaml())
                .contains("These three keys are a guess", "    account: line-4\n    listen: 127.0.0.1:10013\n");
    }

    @Test
    void anAccountGoesToTheLineOfItsName() {
        String[] files = {
            site(0) + site(1) + MGW + "e1_line 0 name North\ne1_line 1 name South\n",
            client("south", "ice1usb"),
            client("north", "ice1usb")
        };
        InetSocketAddress server = new InetSocketAddress("192.0.2.10", 10013);

        assertThat(sites.imported(files).warnings()).isEmpty();
        assertThat(links(files))
                .extracting(LinkConfig::account, LinkConfig::listen, LinkConfig::peer)
                .containsExactly(tuple("north", server, null), tuple("south", server, null));
    }

    @Test
    void anAccountGoesToTheLineOnItsPortOfOsmoE1d() {
        String bsc = site(0) + site(1) + "e1_line 0 driver e1d\ne1_line 0 port 17\ne1_line 1 driver e1d\n";
        String e1d = """
                e1d
                 interface 1 icE1usb
                  usb-serial dc01
                octoi-server
                 local-bind 127.0.0.1 9999
                 account other
                 account second
                  ice1usb serial-number dc01
                  ice1usb line-number 1
                """;

        assertThat(links(bsc, e1d)).extracting(LinkConfig::account).containsExactly("second", "other");
    }

    @Test
    void accountsThatOnlyTheirOrderAssignsAreWarnedOf() {
        String e1d = "octoi-server\n local-bind 127.0.0.1 9999\n account a\n account b\n account c\n";
        Import result = sites.imported(site(0) + site(1), e1d);

        assertThat(result.warnings()).hasSize(2).allMatch(warning -> warning.contains("by order alone"));
        assertThat(result.yaml()).contains("no line is left for them: c.", "listen: 127.0.0.1:9999");
    }

    @Test
    void theGatewayTakesThePlaceOfAClientThatFeedsDahdi() {
        assertThat(links(site(0) + MGW, client("hill", "dahdi-trunkdev")))
                .extracting(LinkConfig::account, LinkConfig::listen, LinkConfig::peer)
                .containsExactly(tuple(
                        "hill", new InetSocketAddress("0.0.0.0", 3333), new InetSocketAddress("192.0.2.10", 10013)));
    }
}
