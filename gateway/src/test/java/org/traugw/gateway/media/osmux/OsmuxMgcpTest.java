package org.traugw.gateway.media.osmux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.traugw.gateway.media.osmux.OsmuxRig.BESIDE;
import static org.traugw.gateway.media.osmux.OsmuxRig.ELSEWHERE;
import static org.traugw.gateway.media.osmux.OsmuxRig.FIRST;
import static org.traugw.gateway.media.osmux.OsmuxRig.PEER;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Mgcp;

/** How a call comes to have Osmux. */
class OsmuxMgcpTest {
    private final OsmuxRig osmux = new OsmuxRig(4);

    @AfterEach
    void close() {
        osmux.close();
    }

    @Test
    void theAnswerHasTheLoopsPortAndTheFarEndsOwnIdWhileThatIsFree() {
        assertThat(osmux.create(FIRST, "sendrecv", 7))
                .containsPattern("^200 .*\r\nI: \\w+\r\nX-Osmux: 7\r\n\r\n")
                .contains("m=audio 1984 RTP/AVP 112");
        assertThat(osmux.create(BESIDE, "sendrecv", 7)).contains("X-Osmux: 0\r\n", "m=audio 1984 ");
        assertThat(osmux.create(ELSEWHERE, "sendrecv", 7)).contains("X-Osmux: 7\r\n", "m=audio 1986 ");
    }

    @Test
    void ourOwnIdsTakeTurns() {
        for (int i = 0; i < 3; i++) {
            String reply = osmux.create(FIRST, "sendrecv", "*");
            assertThat(Mgcp.circuit(reply)).isEqualTo(i);
            assertThat(osmux.ask("DLCX", FIRST, "I: " + Mgcp.id(reply) + "\n")).startsWith("250 ");
        }
    }

    @Test
    void afterAWildcardNothingIsSentUntilAnMdcxNamesTheCircuit() {
        List<byte[]> received = osmux.network.listen(PEER);
        String id = Mgcp.id(osmux.ask("CRCX", FIRST, "L: p:20, a:AMR\nM: recvonly\nX-Osmux: *\n"));
        osmux.network.run(2000);
        assertThat(received).isEmpty();

        assertThat(osmux.ask("MDCX", FIRST, "I: " + id + "\nX-Osmux: 200\n" + Mgcp.sdp(PEER, Mgcp.AMR)))
                .startsWith("200 ")
                .contains("X-Osmux: 0\r\n", "m=audio 1984 ");
        assertThat(received)
                .singleElement()
                .satisfies(dummy -> assertThat(dummy).startsWith(0x40, 0, 200, 0));
        assertThat(osmux.rig.gateway.calls().status(id).osmux()).isEqualTo(new OsmuxIds(1984, 0, 200));
    }

    @ParameterizedTest
    @CsvSource({"X-Osmux: 7, 200", "M: recvonly, 500", "X-Osmux: *, 500", "X-Osmux: 8, 500", "X-Osmux: 256, 510"})
    void anMdcxMustRepeatTheCircuit(String line, String code) {
        String id = Mgcp.id(osmux.create(FIRST, "sendrecv", 7));

        assertThat(osmux.ask("MDCX", FIRST, "I: " + id + "\n" + line + "\n")).startsWith(code + " ");
    }

    @Test
    void aConnectionWithoutOsmuxHasRtpAndCannotGainIt() {
        String reply = osmux.rig.ask(Mgcp.crcx(100, FIRST, PEER, Mgcp.AMR));

        assertThat(reply).contains("m=audio 16000 ").doesNotContain("Osmux");
        assertThat(osmux.ask("MDCX", FIRST, "I: " + Mgcp.id(reply) + "\nX-Osmux: 7\n"))
                .startsWith("500 ");
    }

    @Test
    void ofSeveralCodecsAmrIsChosenAndWithoutItTheCallIsRefused() {
        String lines = "M: sendrecv\nX-Osmux: 7\n";

        assertThat(osmux.ask("CRCX", FIRST, lines + Mgcp.sdp(PEER, "3"))).matches("(?s)534 .*only narrowband AMR.*");
        String reply = osmux.ask("CRCX", FIRST, lines + Mgcp.sdp(PEER, "3 " + Mgcp.AMR));
        assertThat(reply).contains("RTP/AVP 112\r\n");
        assertThat(osmux.ask("MDCX", FIRST, "I: " + Mgcp.id(reply) + "\n" + lines + Mgcp.sdp(PEER, "3")))
                .startsWith("534 ");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "osmux: {}                                    | port",
                "osmux: {port: 1985}                          | must be even",
                "osmux: {port: 1984, batch-factor: 9}         | batch-factor",
                "osmux: {port: 1984}, multiplex: {port: 1986} | 1986"
            })
    void aBadConfigurationIsNamed(String keys, String message) {
        assertThatThrownBy(() -> ConfigFile.parse("threads: 2\nrtp: {" + keys + "}\n"))
                .hasMessageContaining(message);
    }
}
