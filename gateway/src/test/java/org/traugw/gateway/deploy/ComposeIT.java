package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.traugw.gateway.testing.Outside;

/** The files that Compose hands to its containers. Compose itself is not run. */
class ComposeIT {
    private static final Path DOCKER = Project.ROOT.resolve("docker");

    @Test
    void everyMountedFileExists() throws IOException {
        List<String> mounts = new ArrayList<>();
        Project.tree("docker/compose.yaml")
                .findValues("volumes")
                .forEach(list -> list.forEach(mount -> mounts.add(mount.asText())));

        assertThat(mounts)
                .isNotEmpty()
                .allSatisfy(mount -> assertThat(DOCKER.resolve(mount.substring(0, mount.indexOf(':'))))
                        .isRegularFile());
    }

    @Test
    void theGatewayAndPrometheusAcceptTheirConfigurations() throws IOException {
        assertThat(Outside.run(
                        Project.launcher(),
                        "check",
                        DOCKER.resolve("compose/traugw.yaml").toString()))
                .contains("is valid");
        assertThat(Outside.run(
                        "promtool",
                        "check",
                        "config",
                        "--syntax-only",
                        DOCKER.resolve("compose/prometheus.yaml").toString()))
                .contains("SUCCESS");
    }
}
