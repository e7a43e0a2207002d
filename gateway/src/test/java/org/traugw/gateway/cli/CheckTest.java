package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.config.Samples;

class CheckTest {
    @Test
    void aWarningGoesToStandardErrorAndLeavesTheFileValid() {
        Path file = Samples.file("loopback-rtp.yaml");
        Invocation check = traugw("check", file);

        assertThat(check.lines()).containsExactly(file + " is valid: lines 1, tunnels 1, fixed calls 0");
        assertThat(check.err().lines())
                .containsExactly(
                        "traugw: " + file + ": warning: rtp.address: 127.0.0.1 is loopback, but MGCP serves other"
                                + " hosts, so calls with an MGW elsewhere cannot work; set it to an address that the MGW reaches");
    }

    @Test
    void eachErrorNamesTheFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("bad.yaml"), "tunnels: 3\nio-uring: 2\n");

        assertThat(traugw("check", file).refusal().lines())
                .containsExactly(
                        "traugw: " + file + ": line 1: tunnels: expected a list; start each entry with '- '",
                        file + ": line 2: io-uring: expected true or false, not '2'");
    }
}
