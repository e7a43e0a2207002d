package org.traugw.gateway.tools.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class RehearsalTest {
    @Test
    void carriesSpeechOverItsOwnSockets() throws Exception {
        try (Rehearsal rehearsal = new Rehearsal(false, true, 4, () -> false)) {
            assertThat(rehearsal.outcome().toCompletableFuture().get()).isPositive();
        }
    }

    @Test
    void stopsWhenTold() throws Exception {
        try (Rehearsal rehearsal = new Rehearsal(false, false, Integer.MAX_VALUE, () -> true)) {
            assertThat(rehearsal.outcome().toCompletableFuture().get()).isZero();
        }
    }

    @Test
    void marksOnlyItsOwnThreads() {
        AtomicBoolean owned = new AtomicBoolean();
        new Rehearsal(false, false, 1, () -> {
                    owned.set(MakeBelieve.isThisThread());
                    return true;
                })
                .outcome()
                .toCompletableFuture()
                .join();
        assertThat(owned).isTrue();
        assertThat(MakeBelieve.isThisThread()).isFalse();
    }
}
