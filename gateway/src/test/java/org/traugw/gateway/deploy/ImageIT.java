package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.traugw.gateway.deploy.Program.PATIENCE;

import com.github.dockerjava.api.model.Capability;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.VolumeMount;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.containers.BindMode;
import org.testcontainers.containers.GenericContainer;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.tools.sim.FreePorts;

/** The image, run as the chart's pod would be. */
class ImageIT {
    private static final String TOKEN = "s3cret";

    @TempDir
    Path folder;

    @Test
    void itCarriesACallAndDrains() throws Exception {
        Path sbomFile = Project.sbom();
        int port = FreePorts.block(12);
        Http http = new Http(port);
        // The long jitter buffer rides out a busy machine's stalls, so that no frame may be lost.
        Release release = Release.of(Files.writeString(
                folder.resolve("values.yaml"), """
                http: {address: 127.0.0.1, port: %d, tokenSecret: {name: api}}
                mgcp: {port: %d, allow: [127.0.0.1]}
                rtp: {firstPort: %d, lastPort: %d, options: {jitter-buffer: {min-ms: 300, max-ms: 500}}}
                instances:
                  a:
                    address: 127.0.0.1
                    node: here
                    tunnels: [{line: 1, type: octoi, account: site, timeslots: [2], port: %d}]
                """.formatted(port, port + 1, port + 4, port + 11, port + 2)));
        PodSpec pod = release.pod("a");
        Path forSimulators = Files.writeString(
                folder.resolve("load.yaml"), release.config(pod).replaceAll("\\$\\{file:.*}", TOKEN));

        try (Image image = new Image();
                GenericContainer<?> gateway = container(image.build(folder), pod, release.config(pod));
                Bsc bsc = new Bsc(port + 1)) {
            gateway.start();
            Container spec = pod.getContainers().get(0);
            String ready = spec.getReadinessProbe().getHttpGet().getPath();
            String alive = spec.getLivenessProbe().getHttpGet().getPath();
            await().atMost(PATIENCE).ignoreExceptions().untilAsserted(() -> {
                assertThat(gateway.getLogs()).contains("is ready");
                assertThat(http.get(ready).statusCode()).isEqualTo(200);
            });

            assertThat(http.metric("info", "epoll")).isOne();
            assertThat(shell(gateway, "while read -r line; do echo \"$line\"; done </proc/1/status"))
                    .containsPattern("Name:\\s+java")
                    .containsPattern("Uid:\\s+10001\\s")
                    .containsPattern("CapBnd:\\s+0+\\n")
                    .containsPattern("NoNewPrivs:\\s+1");
            assertThat(shell(gateway, "read -r line </opt/traugw/THIRD-PARTY.txt; echo $line"))
                    .startsWith("traugw bundles these libraries");
            byte[] sbom = gateway.copyFileFromContainer("/opt/traugw/sbom.cdx.json", InputStream::readAllBytes);
            assertThat(sbomFile).hasBinaryContent(sbom);
            assertThat(shell(gateway, "echo >/probe")).contains("Read-only file system");
            assertThat(shell(gateway, "echo >/var/lib/traugw/probe")).isEmpty();
            assertThat(http.send("POST", "/api/v1/reload", "").statusCode()).isEqualTo(401);
            assertThat(http.send("POST", "/api/v1/reload", "", "Authorization", "Bearer " + TOKEN)
                            .statusCode())
                    .isEqualTo(200);

            String transcoded = "{\"endpoint\": \"ds/e1-1/s-2/su16-4\", \"payload\": \"pcma\"}";
            var created = http.send("POST", "/api/v1/calls", transcoded, "Authorization", "Bearer " + TOKEN);
            assertThat(created.statusCode()).as(created.body()).isEqualTo(201);
            http.send(
                    "DELETE",
                    created.headers().firstValue("Location").orElseThrow(),
                    "",
                    "Authorization",
                    "Bearer " + TOKEN);

            try (Program call = Program.calls(forSimulators, 1)) {
                awaitASecondOfSpeech(http);
                gateway.getDockerClient()
                        .killContainerCmd(gateway.getContainerId())
                        .withSignal("TERM")
                        .exec();
                await().until(() -> http.get(ready).statusCode() == 503);
                assertThat(bsc.create("ds/e1-1/s-2/su16-6")).startsWith("501 ");
                awaitASecondOfSpeech(http);
                assertThat(http.get(alive).statusCode()).isEqualTo(200);

                call.sigterm();
                assertThat(call.awaitExit()).as(call.output()).isZero();
                assertThat(call.output()).contains("OK: every frame arrived intact");
            }
            await().atMost(PATIENCE).until(() -> !gateway.isRunning());
            assertThat(gateway.getCurrentContainerInfo().getState().getExitCodeLong())
                    .isZero();
            assertThat(JsonLog.read(gateway.getLogs()))
                    .anyMatch(record -> record.path("reason").asText().equals("released"));
        }
    }

    /** Does for the pod what the kubelet would. */
    private GenericContainer<?> container(String image, PodSpec pod, String config) throws IOException {
        Container spec = pod.getContainers().get(0);
        var security = spec.getSecurityContext();
        GenericContainer<?> container = new GenericContainer<>(image);
        for (VolumeMount mount : spec.getVolumeMounts()) {
            Path volume = Files.createDirectories(folder.resolve("volumes/" + mount.getName()));
            switch (mount.getName()) {
                case "config" -> Files.writeString(volume.resolve("traugw.yaml"), config);
                case "token" -> Files.writeString(volume.resolve("token"), TOKEN);
                default -> {}
            }
            Outside.run("chmod", "-R", "a+rwX", volume.toString());
            container.withFileSystemBind(
                    volume.toString(),
                    mount.getMountPath(),
                    Boolean.TRUE.equals(mount.getReadOnly()) ? BindMode.READ_ONLY : BindMode.READ_WRITE);
        }
        return container
                .withImagePullPolicy(name -> false)
                .withNetworkMode("host")
                .withCommand(spec.getArgs().toArray(String[]::new))
                .withCreateContainerCmdModifier(create -> create.withUser(
                                pod.getSecurityContext().getRunAsUser() + ":"
                                        + pod.getSecurityContext().getRunAsGroup())
                        .getHostConfig()
                        .withReadonlyRootfs(security.getReadOnlyRootFilesystem())
                        .withSecurityOpts(
                                security.getAllowPrivilegeEscalation() ? List.of() : List.of("no-new-privileges"))
                        .withCapDrop(security.getCapabilities().getDrop().stream()
                                .map(Capability::valueOf)
                                .toArray(Capability[]::new)));
    }

    private static String shell(GenericContainer<?> container, String script) throws IOException, InterruptedException {
        var result = container.execInContainer("/bin/sh", "-c", script);
        return result.getStdout() + result.getStderr();
    }

    private static void awaitASecondOfSpeech(Http http) {
        long up = http.metric("amr_frames_total", "uplink");
        long down = http.metric("amr_frames_total", "downlink");
        await().atMost(PATIENCE)
                .until(() -> http.metric("amr_frames_total", "uplink") >= up + 50
                        && http.metric("amr_frames_total", "downlink") >= down + 50);
    }
}
