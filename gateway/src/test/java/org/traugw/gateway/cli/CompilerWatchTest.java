package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompilerWatchTest {
    @ParameterizedTest(name = "with a backlog for {0} s, after {1} s")
    @CsvSource({"0, 8", "10, 12", "30, 32", "1000, 60"})
    void aRehearsalLastsUntilTheCompilerHasCaughtUp(int backlogSeconds, int expectedSeconds) {
        AtomicLong now = new AtomicLong();
        AtomicLong compiling = new AtomicLong(5000);
        CompilerWatch watch = new CompilerWatch(now::get, compiling::get);

        while (!watch.isDone()) {
            compiling.addAndGet(now.getAndAdd(20) < 1000L * backlogSeconds ? 24 : 10);
        }

        assertThat(now).hasValue(1000L * expectedSeconds);
    }
}
