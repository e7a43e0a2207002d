package org.traugw.gateway.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class PriorityTest {
    private record Scheduling(int nice, int policy) {}

    /** Runs the steps on a new thread, and returns what proc_pid_stat(5) then says of it. */
    private static Scheduling after(Runnable... steps) throws Exception {
        FutureTask<String> task = new FutureTask<>(() -> {
            for (Runnable step : steps) {
                step.run();
            }
            return Files.readString(Path.of("/proc/thread-self/stat"));
        });
        new Thread(task, "scheduled").start();
        String[] fields = task.get().split(" ", -1);
        return new Scheduling(Integer.parseInt(fields[18]), Integer.parseInt(fields[40]));
    }

    @Test
    void aBackgroundThreadLeavesTheOthersAsTheyWere() throws Exception {
        Scheduling usual = after();
        assertThat(after(Priority::backgroundThisThread))
                .isEqualTo(new Scheduling(Math.min(19, usual.nice + 10), usual.policy));
        assertThat(after()).isEqualTo(usual);
    }

    /** A rehearsal's loops ask for short slices too, and root could raise them by that. */
    @Test
    void shortSlicesRaiseNoThread() throws Exception {
        assertThat(after(Priority::idleThisThread, Priority::hastenThisThread).policy)
                .isEqualTo(5);
        assertThat(after(Priority::backgroundThisThread, Priority::hastenThisThread))
                .isEqualTo(after(Priority::backgroundThisThread));
    }
}
