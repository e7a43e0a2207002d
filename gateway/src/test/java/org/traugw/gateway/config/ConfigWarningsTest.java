package org.traugw.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigWarningsTest {
    /** The site is an OCTOI server on loopback, unless its keys say otherwise. */
    private static List<String> warnings(String top, String site) {
        return ConfigWarnings.of(ConfigFile.parse("""
                {tunnels: [{<<: {line: 1, type: octoi, account: a, timeslots: 2, listen: 127.0.0.1:4001}, %s}], %s}
                """.formatted(site, top)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', emptyValue = "", textBlock = """
            mgcp: {listen: 0.0.0.0:1, allow: 10.0.0.0/8} | `` | rtp.address: 127.0.0.1 is loopback, but MGCP serves other hosts
            mgcp: {listen: 0.0.0.0:1, allow: 10.0.0.1}, rtp: {address: 0.0.0.0, advertise: 127.0.0.1} | `` | rtp.advertise: 127.0.0.1 is loopback, but MGCP
            rtp: {advertise: 203.0.113.1}                       | `` | rtp.address: 127.0.0.1 is loopback, but rtp.advertise is 203.0.113.1
            rtp: {address: 203.0.113.1, advertise: 127.0.0.1}   | `` | rtp.advertise: 127.0.0.1 is loopback, but rtp.address is 203.0.113.1
            rtp: {address: 0.0.0.0, advertise: "2001:db8::1"}   | `` | rtp.advertise: 2001:db8::1 is IPv6, which rtp.address 0.0.0.0 cannot serve
            `` | peer: 203.0.113.1:1 | tunnels[0].listen: 127.0.0.1:4001 is loopback, from which 203.0.113.1:1
            `` | bsc: {type: cesopsn, listen: 127.0.0.1:2, peer: 203.0.113.1:1} | tunnels[0].bsc.listen: 127.0.0.1:2 is loopback
            calls: [{endpoint: ds/e1-1/s-2/su16-0, listen: 127.0.0.1:2, mgw: 203.0.113.1:2}] | `` | calls[0].listen: 127.0.0.1:2 is loopback
            mgcp: {listen: 203.0.113.1:1}, rtp: {address: 203.0.113.1} | `` | mgcp.allow: admits only loopback
            mgcp: {listen: 0.0.0.0:1}           | ``      | mgcp.allow: admits only loopback
            mgcp: {allow: 10.0.0.0/8}           | ``      | mgcp.listen: 127.0.0.1:2427 is loopback, which the hosts in 'allow' cannot reach
            mgcp: {allow: []}                   | ``      | mgcp.allow: is empty
            mgcp: {allow: "::1"}                | ``      | mgcp.allow: lists no IPv4 address
            signalling: {listen: 203.0.113.1:1} | lapd: 1 | signalling.allow: admits only loopback
            signalling: {allow: 10.0.0.1}       | lapd: 1 | signalling.listen: 127.0.0.1:2429 is loopback
            `` | allow: 10.0.0.1                          | tunnels[0].listen: 127.0.0.1:4001 is loopback, which the hosts
            `` | listen: 203.0.113.1:1, allow: 127.0.0.1  | tunnels[0].allow: admits only loopback
            ``                                  | lapd: 1 | tunnels[0].lapd: without a 'signalling' section
            signalling: {}                      | ``      | signalling: no tunnel has 'lapd'
            `` | trx: [{tei: 1, timeslot: 2}]             | tunnels[0].trx: no tunnel of line 1 has 'lapd'
            signalling: {} | lapd: 1, trx: [{tei: 1, timeslot: 3}] | tunnels[0].trx: no tunnel of line 1 ends timeslot 3 or 4
            rtp: {ports: 4000-4001}             | ``      | tunnels[0].listen: port 4001 is inside rtp.ports 4000-4001
            mgcp: {listen: 127.0.0.1:16000}     | ``      | mgcp.listen: port 16000 is inside rtp.ports 16000-19999
            calls: [{endpoint: ds/e1-1/s-2/su16-0, listen: 127.0.0.1:4000, mgw: 127.0.0.1:2}] | `` | calls[0].listen: its RTCP needs the next port, 4001, which tunnels[0].listen has
            mgcp: {}, rtp: {max-calls: 0}       | ``      | rtp.max-calls: is 0
            """)
    void whatCannotWorkIsNamedWithARemedy(String top, String site, String warning) {
        assertThat(warnings(top, site))
                .singleElement()
                .asString()
                .startsWith(warning)
                .contains("; ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', emptyValue = "", textBlock = """
            mgcp: {listen: 0.0.0.0:1, allow: [127.0.0.1, 10.0.0.1]}, rtp: {address: "::", advertise: 203.0.113.1} | ``
            mgcp: {allow: [127.0.0.2, 10.0.0.1]}              | allow: 0.0.0.0/0
            rtp: {address: 0.0.0.0, advertise: 127.0.0.1}     | ``
            rtp: {address: 203.0.113.1, ports: 4000-4001}     | ``
            signalling: {}                                    | lapd: 9, trx: [{tei: 1, timeslot: 1}]
            rtp: {ports: 4002-4003}                           | listen: 0.0.0.0:4001, peer: 203.0.113.1:1
            rtp: {rtcp: no}, calls: [{endpoint: ds/e1-1/s-2/su16-0, listen: 127.0.0.1:4000, mgw: 127.0.0.1:2}] | ``
            """)
    void whatCanWorkIsLeftAlone(String top, String site) {
        assertThat(warnings(top, site)).isEmpty();
    }

    @Test
    void theConfigurationForComposeHasNone() {
        assertThat(ConfigWarnings.of(ConfigFile.load(Samples.ROOT.resolve("docker/compose/traugw.yaml"))))
                .isEmpty();
    }

    @Test
    void manyOfAKindAreCounted() {
        Config config = ConfigFile.parse(Samples.sites(300, "timeslots: 2, listen: 127.0.0.1:1, allow: 10.0.0.1"));

        assertThat(ConfigWarnings.of(config)).hasSize(5).last().asString().endsWith("(and 295 more of this kind)");
    }
}
