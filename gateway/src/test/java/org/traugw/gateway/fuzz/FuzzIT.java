package org.traugw.gateway.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.testing.Outside;

class FuzzIT {
    @Test
    void aShortSeededRunFindsNothing(@TempDir Path folder) throws IOException {
        List<String> command = new ArrayList<>(List.of("sh", "-c", "exec \"$@\" 2>&1", "sh"));
        command.addAll(
                Fuzzer.command("all", folder, List.of("-seed=1", "-runs=5000")).command());
        assertThat(Outside.run(command.toArray(String[]::new))).contains("Done 5000 runs");
    }
}
