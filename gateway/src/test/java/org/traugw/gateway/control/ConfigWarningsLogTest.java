package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.tools.sim.FreePorts;

class ConfigWarningsLogTest {
    @Test
    void theStartAndAReloadWarnOfWhatCannotWork() throws IOException {
        int port = FreePorts.block(2);
        Config config = ConfigFile.parse("""
                http: {listen: 127.0.0.1:%d}
                tunnels: [{line: 1, type: octoi, account: a, lapd: 1, listen: 127.0.0.1:%d}]
                """.formatted(port, port + 1));
        String warning =
                "tunnels[0].lapd: without a 'signalling' section no OML or RSL reaches the BSC; add one for bsc-link";

        try (Logged log = new Logged(Server.class);
                Server server = Server.start(config)) {
            assertThat(log.lines()).contains(warning);
            assertThat(server.reloader().preview(() -> config).warnings()).contains(warning);
            assertThat(server.reloader().reload(() -> config).warnings()).contains(warning);
        }
    }
}
