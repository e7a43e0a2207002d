package org.traugw.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Rig;

/** What becomes of a line's name, and of its being out of service, at a reload and a takeover. */
class LineServiceTest {
    private static final String LINES = """
            mgcp:
            tunnels:
              - {line: 1, type: clearmode, timeslots: [2], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
              - {line: 1, name: Harbour, type: clearmode, timeslots: [3], listen: 127.0.0.1:4004, peer: 127.0.0.1:4006}
              - {line: 2, type: octoi, account: a, timeslots: [2], listen: 127.0.0.1:4010}
            """;
    private static final String CRCX = "CRCX %d ds/e1-1/s-2/su16-%<d@mgw MGCP 1.0\nC: 1\nL: a:GSM\nM: recvonly\n";

    @Test
    void aReloadRenamesALineUnderItsCallsAndLeavesItOutOfService() throws IOException {
        try (Rig rig = new Rig(LINES)) {
            assertThat(rig.ask(CRCX.formatted(2))).startsWith("200 ");
            rig.gateway.setInService(1, false);

            Changes changes = rig.gateway.apply(ConfigFile.parse(LINES.replace("Harbour", "Quay")));

            assertThat(changes.descriptions()).singleElement().asString().endsWith("changes in place: name");
            assertThat(rig.gateway.lines().get(0))
                    .extracting(Status.LineState::name, Status.LineState::inService, Status.LineState::calls)
                    .containsExactly("Quay", false, 1);
        }
    }

    @Test
    void theProcessThatTakesOverKeepsTheLineOutOfServiceAndItsCalls(@TempDir Path state) throws Exception {
        Future<LineSnapshot> snapshot;
        try (Rig first = new Rig(LINES)) {
            first.resume(state);
            first.ask(CRCX.formatted(2));
            first.gateway.setInService(1, false);
            snapshot = first.gateway.snapshots().get(0).get();
            first.network.run(10);
        }
        try (Rig second = new Rig(LINES)) {
            second.resume(state);
            second.gateway.resume(List.of(snapshot.get()), snapshot.get().millis());

            assertThat(second.gateway.lines()).map(Status.LineState::inService).containsExactly(false, true);
            assertThat(second.gateway.calls().transientCalls()).isOne();
            assertThat(second.ask(CRCX.formatted(4))).startsWith("501 ");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            line: 2,  | line: 1, name: Hill,     | an earlier entry has named line 1 'Harbour'
            Harbour   | "two\\nlines"            | no control character
            Harbour   | "\\e[2J"                 | no control character
            Harbour   | ""                       | 1 to 64 characters
            """)
    void aLineHasOneNameOfPlainText(String good, String bad, String message) {
        assertThatThrownBy(() -> ConfigFile.parse(LINES.replace(good, bad))).hasMessageContaining(message);
    }
}
