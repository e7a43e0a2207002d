package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;

class HostChecksTest {
    private static Config with(String more) {
        return ConfigFile.parse(
                "tunnels: [{line: 1, type: octoi, account: a, timeslots: [2], listen: '127.0.0.1:4000'}]\n" + more);
    }

    @ParameterizedTest
    @CsvSource({"198.51.100.1, false, true", "198.51.100.1, true, false", "127.0.0.1, false, false"})
    void anAdvertisedAddressMustBeOursUnlessItIsTranslated(String address, boolean translated, boolean warned) {
        Config config =
                with("rtp: {address: 0.0.0.0, advertise: %s, any-source-port: %s}".formatted(address, translated));

        assertThat(HostChecks.warnings(config))
                .filteredOn(warning -> warning.startsWith("rtp.advertise: " + address + " is on no interface"))
                .hasSize(warned ? 1 : 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "mgcp", "signalling"})
    void aStandbyTriesTheAddressesOfItsServers(String server) throws IOException {
        HostChecks.requireServerAddresses(with(server + ": {listen: '0.0.0.0:4002'}"));

        assertThatThrownBy(() -> HostChecks.requireServerAddresses(with(server + ": {listen: '198.51.100.1:4002'}")))
                .hasMessageStartingWith(server + ".listen: cannot bind 198.51.100.1:4002");
    }
}
