package org.traugw.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedNetwork;

class HealthTest {
    @Test
    void aLoopThatTicksButMovesNoPacketsIsNotAlive() {
        try (Rig rig = new Rig(Rig.CLEARMODE)) {
            rig.network.setWorking(false);
            rig.network.run(4000);
            assertThat(rig.gateway.isAlive()).isTrue();
            rig.network.run(1100);
            assertThat(rig.gateway.isAlive()).isFalse();

            rig.network.setWorking(true);
            rig.network.run(20);
            assertThat(rig.gateway.isAlive()).isTrue();
        }
    }

    @Test
    void aRepeatedTaskOutlivesAnError() {
        SimulatedNetwork loop = new SimulatedNetwork();
        int[] runs = {0};
        Loops.repeat(loop, 10, "a test", () -> {
            runs[0]++;
            throw new LinkageError("planted by a test");
        });

        loop.run(30);

        assertThat(runs[0]).isEqualTo(3);
    }
}
