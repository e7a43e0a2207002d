package org.traugw.gateway.tools.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class RehearsalTest {
    @Test
    void carriesSpeechBothWays() throws IOException {
        // 16 calls for a minute, less their pauses.
        assertThat(Rehearsal.run(() -> false)).isGreaterThan(16 * 3000);
    }

    @Test
    void stopsWhenTold() throws IOException {
        assertThat(Rehearsal.run(() -> true)).isZero();
    }
}
