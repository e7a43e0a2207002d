package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.traugw.gateway.deploy.Release.example;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.apps.DaemonSet;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The chart's two shapes with a standby: on one node, and across a pair. */
class ChartStandbyIT {
    private static final String KEEPALIVED = "bss-traugw-north-keepalived";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"standby", "pair"})
    void aNewPodStartsBesideTheOldOneAndSharesItsState(String name) throws IOException {
        Release release = Release.of(example(name));
        var budget =
                release.named(PodDisruptionBudget.class, "bss-traugw-north").getSpec();

        assertThat(release.all(StatefulSet.class)).isEmpty();
        assertThat(budget.getMaxUnavailable().getIntVal()).isOne();
        assertThat(release.all(Deployment.class)).isNotEmpty().allSatisfy(deployment -> {
            var rollout = deployment.getSpec().getStrategy().getRollingUpdate();
            var pod = deployment.getSpec().getTemplate();
            assertThat(rollout.getMaxSurge().getIntVal()).isOne();
            assertThat(rollout.getMaxUnavailable().getIntVal()).isZero();
            assertThat(pod.getSpec().getContainers().get(0).getPorts()).isEmpty();
            assertThat(statePath(pod.getSpec())).isEqualTo("/run/traugw/ran/bss-traugw-north");
            assertThat(release.config(pod.getSpec())).contains("standby: true");
            assertThat(pod.getMetadata().getLabels())
                    .containsAllEntriesOf(deployment.getSpec().getSelector().getMatchLabels())
                    .containsAllEntriesOf(budget.getSelector().getMatchLabels());
        });
    }

    private static String statePath(PodSpec pod) {
        return pod.getVolumes().stream()
                .filter(volume -> volume.getName().equals("state"))
                .findFirst()
                .orElseThrow()
                .getHostPath()
                .getPath();
    }

    @Test
    void twoPodsShareANodeOrHaveOneEach() throws IOException {
        assertThat(places("standby")).containsExactly(tuple("worker-1", 2));
        assertThat(places("pair")).containsExactly(tuple("worker-1", 1), tuple("worker-2", 1));
    }

    private static List<Object> places(String name) throws IOException {
        return Release.of(example(name)).all(Deployment.class).stream()
                .map(Deployment::getSpec)
                .<Object>map(spec -> tuple(
                        spec.getTemplate().getSpec().getNodeSelector().get("kubernetes.io/hostname"),
                        spec.getReplicas()))
                .toList();
    }

    @Test
    void aPairAndItsKeepalivedAgree() throws IOException {
        Release release = Release.of(example("pair"), """
                http: {address: "${POD_IP}"}
                serviceMonitor: {enabled: true}
                instances: {north: {address: 192.0.2.77, pair: {interface: bond1, routerId: 7}}}
                """, folder);
        var gateway = release.gateways().get(0);
        JsonNode config = new YAMLMapper().readTree(release.config(gateway.getSpec()));
        PodSpec keepalived = release.named(DaemonSet.class, KEEPALIVED)
                .getSpec()
                .getTemplate()
                .getSpec();

        assertThat(release.named(ConfigMap.class, KEEPALIVED).getData())
                .containsEntry("watch-lease", Project.text("examples/keepalived/watch-lease"))
                .extractingByKey("keepalived.conf")
                .asString()
                .contains("interface bond1\n", "virtual_router_id 7\n", " 192.0.2.77\n", "file /run/traugw-weight\n")
                .doesNotContain("192.0.2.100", "eth0");
        assertThat(statePath(keepalived)).isEqualTo(statePath(gateway.getSpec()));
        assertThat(config.at("/state/replication/address").asText()).isEqualTo("192.0.2.77");
        assertThat(config.at("/state/replication/peers"))
                .map(JsonNode::asText)
                .containsExactly("192.0.2.10:9462", "192.0.2.11:9462");
        assertThat(config.at("/http/listen").asText())
                .isEqualTo("192.0.2.77:9460")
                .isEqualTo(gateway.getMetadata().getAnnotations().get("traugw/http"));
    }

    @Test
    void anUpgradeLeavesKeepalivedRunning() throws IOException {
        Release before = Release.of(example("pair"));
        Release after = Release.of(example("pair"), "{image: {tag: next}, threads: 3, drainSeconds: 9}", folder);

        assertThat(after.gateways()).doesNotContainAnyElementsOf(before.gateways());
        assertThat(after.named(DaemonSet.class, KEEPALIVED)).isEqualTo(before.named(DaemonSet.class, KEEPALIVED));
    }

    @Test
    void theSidecarOfOsmoBscFindsThePair() throws IOException {
        Release pair = Release.of(example("pair"));
        JsonNode config =
                new YAMLMapper().readTree(pair.config(pair.gateways().get(0).getSpec()));
        PodSpec pod = Release.parse(Project.text("helm/osmo-bsc.yaml"))
                .gateways()
                .get(0)
                .getSpec();
        Container link = pod.getInitContainers().get(0);

        assertThat(link.getRestartPolicy()).isEqualTo("Always");
        assertThat(link.getImage()).endsWith("/traugw:" + Project.version());
        assertThat(link.getArgs())
                .containsSequence("--gateway", config.at("/signalling/listen").asText())
                .endsWith(config.at("/tunnels/0/line").asInt() + "=/run/traugw/line0.sock");
        assertThat(pod.getContainers().get(0).getVolumeMounts())
                .contains(link.getVolumeMounts().get(0));
    }

    @Test
    void theProbesTellTheProcessesOfANodeApart() throws Exception {
        Container spec = Release.of(example("standby"))
                .gateways()
                .get(0)
                .getSpec()
                .getContainers()
                .get(0);
        Loopback gateway =
                Loopback.write(folder, "state: {directory: '" + folder.resolve("state") + "', standby: true}\n");
        Path first = folder.resolve("first");
        Path second = Files.writeString(folder.resolve("second"), "left by a dead process\n");
        assertThat(passes(spec.getStartupProbe(), first)).isFalse();

        try (Program active = start(spec, gateway, first, "active");
                Program standby = start(spec, gateway, second, "standby");
                Bsc bsc = new Bsc(gateway.mgcp())) {
            for (Path file : List.of(first, second)) {
                await().until(() -> passes(spec.getStartupProbe(), file) && passes(spec.getReadinessProbe(), file));
            }
            assertThat(bsc.create("ds/e1-1/s-2/su16-0")).startsWith("200 ");

            active.signal("STOP");
            await().atMost(Program.PATIENCE).until(() -> !passes(spec.getLivenessProbe(), first));
            await().until(() -> passes(spec.getLivenessProbe(), second));
            active.signal("KILL");
            standby.awaitUntil(() -> holds(second, "active"));

            standby.sigterm();
            standby.awaitUntil(() -> holds(second, "draining"));
            assertThat(passes(spec.getReadinessProbe(), second)).isFalse();
            standby.sigterm();
            assertThat(standby.awaitExit()).isZero();
            assertThat(second).doesNotExist();
        }
    }

    private Program start(Container spec, Loopback gateway, Path status, String state) throws IOException {
        assertThat(spec.getArgs()).containsExactly("run", "--status-file", "/tmp/status", "/etc/traugw/traugw.yaml");
        return new Program(
                        folder,
                        Project.launcher(),
                        "run",
                        "--status-file",
                        status.toString(),
                        gateway.config().toString())
                .awaitUntil(() -> holds(status, state));
    }

    private static boolean holds(Path file, String state) {
        try {
            return Files.readString(file).equals(state + "\n");
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean passes(Probe probe, Path file) throws IOException, InterruptedException {
        List<String> command = probe.getExec().getCommand().stream()
                .map(word -> word.replace("/tmp/status", file.toString()))
                .toList();
        return new ProcessBuilder(command).start().waitFor() == 0;
    }
}
