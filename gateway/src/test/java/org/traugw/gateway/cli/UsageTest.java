package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import org.junit.jupiter.api.Test;

class UsageTest {
    @Test
    void withoutACommandTheUsageIsPrinted() {
        assertThat(traugw()).isEqualTo(new Invocation(2, traugw("--help").output(), ""));
        assertThat(traugw("convert"))
                .isEqualTo(new Invocation(2, traugw("convert", "--help").output(), ""));
    }

    @Test
    void helpPrintsTheUsageOfWhatItNames() {
        assertThat(traugw("help").output()).startsWith("Usage: traugw [").contains("bsc-link");
        assertThat(traugw("help", "convert", "uplink").output()).startsWith("Usage: traugw convert uplink");
        assertThat(traugw("help", "walk").refusal()).contains("no command 'walk'");
    }

    @Test
    void theLabTakesOnlyOneKindOfRun() {
        assertThat(traugw("lab", "--handover", "--restarts").refusal()).contains("give one of them");
    }
}
