package org.traugw.gateway.tools.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class FreePortsTest {
    /** Left to chance, one such pair in 200 would. */
    @Test
    void aBlockDoesNotOverlapTheOneBeforeThoughThatIsNotBoundYet() throws IOException {
        int before = FreePorts.block(30);
        for (int i = 0; i < 600; i++) {
            int next = FreePorts.block(30);
            assertThat(Math.abs(next - before)).isGreaterThanOrEqualTo(30);
            before = next;
        }
    }
}
