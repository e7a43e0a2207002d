package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.deploy.Release.example;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.ConfigKeys;
import org.traugw.gateway.testing.Outside;

/** What {@code helm upgrade} changes, from other values and from release 0.1.0. */
class ChartUpgradeIT {
    /** The examples of that release, and the manifests that its chart made of them. */
    private static final Path RELEASED = Project.ROOT.resolve("gateway/src/test/resources/chart-0.1.0");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            false | mgcp: {allow: [192.0.2.3], evict: false}
            false | {speech: {amr-max-mode: 4}, rtp: {options: {max-calls: 9}}}
            false | extraConfig: {transcoding: {max-calls: 3}}
            false | log: {level: debug}
            false | instances: {north: {tunnels: [{line: 7, type: octoi, account: a, timeslots: [2], port: 4000}]}}
            true  | http: {port: 9000}
            true  | mgcp: {port: 2428}
            true  | signalling: {enabled: true, allow: [192.0.2.2]}
            true  | rtp: {lastPort: 16999}
            true  | threads: 3
            true  | log: {format: text}
            true  | extraConfig: {io-uring: false}
            true  | extraConfig: {transcoding: {threads: 77}}
            true  | instances: {north: {address: 192.0.2.12}}
            """)
    void podsAreReplacedOnlyForWhatAReloadCannotApply(boolean restart, String change) throws IOException {
        Release before = Release.of(example("standby"));
        Release after = Release.of(example("standby"), change, folder);
        PodSpec old = before.gateways().get(0).getSpec();
        PodSpec next = after.gateways().get(0).getSpec();

        assertThat(after.config(next)).isNotEqualTo(before.config(old)).contains("reload-on-change: true");
        assertThat(ConfigKeys.needingRestart(ConfigFile.parse(before.config(old)), ConfigFile.parse(after.config(next)))
                        .isEmpty())
                .as("the gateway can reload it")
                .isEqualTo(!restart);
        assertThat(after.gateways().equals(before.gateways()))
                .as("the pods stay")
                .isEqualTo(!restart);
        assertThat(Release.configName(next).equals(Release.configName(old)))
                .as("the old pods see the new file")
                .isEqualTo(!restart);
    }

    @ParameterizedTest
    @ValueSource(strings = {"host", "pod", "pair"})
    void thatHoldsForEveryShape(String name) throws IOException {
        Release before = Release.of(example(name));
        Release image = Release.of(example(name), "image: {tag: next}", folder);

        assertThat(Release.of(example(name), "mgcp: {allow: [192.0.2.3]}", folder)
                        .gateways())
                .isEqualTo(before.gateways());
        assertThat(Release.configName(image.gateways().get(0).getSpec()))
                .isNotEqualTo(Release.configName(before.gateways().get(0).getSpec()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"pod", "standby", "pair"})
    void theNewImageFirstChecksTheNewConfiguration(String name) throws IOException {
        // This binding leaves hooks out, so a copy of the chart spells their annotation otherwise.
        Path copy = folder.resolve("traugw");
        Outside.run("cp", "-RL", Release.CHART.toString(), copy.toString());
        Path hook = copy.resolve("templates/upgrade-check.yaml");
        Files.writeString(hook, Files.readString(hook).replace("helm.sh/hook:", "shown/hook:"));
        Release release =
                Release.of(copy, Release.merge(example(name), "image: {tag: next}", folder.resolve("values.yaml")));
        Job job = release.named(Job.class, "bss-traugw-north-check-0");
        PodSpec check = job.getSpec().getTemplate().getSpec();

        assertThat(job.getMetadata().getAnnotations()).containsEntry("shown/hook", "pre-upgrade");
        assertThat(release.all(Job.class))
                .map(each -> each.getSpec().getTemplate().getSpec().getNodeSelector())
                .isEqualTo(release.gateways().stream()
                        .map(pod -> pod.getSpec().getNodeSelector())
                        .toList());
        assertThat(check.getContainers().get(0).getImage()).isEqualTo("traugw:next");
        assertThat(release.config(check))
                .isEqualTo(release.config(release.gateways().get(0).getSpec()));
        assertThat(job.getSpec().getTemplate().getMetadata().getLabels())
                .as("what the Services and the budgets select")
                .doesNotContainEntry("app.kubernetes.io/name", "traugw");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed-ipv6", "host", "pod"})
    void valuesOfTheFirstReleaseKeepTheirMeaning(String name) throws IOException {
        // Values that name no tag follow the chart's version.
        Release then = Release.parse(Files.readString(RELEASED.resolve(name + "-manifests.yaml"))
                .replace("traugw:0.1.0", "traugw:" + Project.version()));
        Path values = RELEASED.resolve(name + "-values.yaml");
        Release now = Release.of(values);
        Release held = Release.of(values, "image: {tag: 0.1.0}", folder);

        assertThat(now.gateways()).hasSameSizeAs(then.gateways());
        assertThat(then.all(StatefulSet.class)).isNotEmpty().allSatisfy(old -> {
            StatefulSet set = now.named(StatefulSet.class, old.getMetadata().getName());
            assertThat(set.getSpec())
                    .usingRecursiveComparison()
                    .ignoringFields("template.metadata.annotations", "template.spec.volumes")
                    .isEqualTo(old.getSpec());
            String config = then.config(old.getSpec().getTemplate().getSpec());
            assertThat(withoutLaterKeys(now.config(set.getSpec().getTemplate().getSpec())))
                    .isEqualTo(new YAMLMapper().readTree(config));
            assertThat(held.config(held.pod(
                            old.getSpec().getSelector().getMatchLabels().get("traugw/instance"))))
                    .as("for the image of 0.1.0")
                    .isEqualTo(config);
        });
        assertThat(now.all(PodDisruptionBudget.class).stream().map(PodDisruptionBudget::getSpec))
                .isEqualTo(then.all(PodDisruptionBudget.class).stream()
                        .map(PodDisruptionBudget::getSpec)
                        .toList());
        assertThat(now.named(Service.class, "bss-traugw").getSpec())
                .isEqualTo(then.named(Service.class, "bss-traugw").getSpec());
    }

    private static JsonNode withoutLaterKeys(String config) throws IOException {
        ObjectNode tree = (ObjectNode) new YAMLMapper().readTree(config);
        tree.findParents("any-source-port").forEach(parent -> ((ObjectNode) parent).remove("any-source-port"));
        return tree.without("reload-on-change");
    }

    @Test
    void onDeleteNeitherRestartsNorReloads() throws IOException {
        Release release = Release.of(RELEASED.resolve("fixed-ipv6-values.yaml"));

        assertThat(release.named(StatefulSet.class, "bss-traugw-lab")
                        .getSpec()
                        .getUpdateStrategy()
                        .getType())
                .isEqualTo("OnDelete");
        assertThat(ConfigFile.parse(release.config(release.pod("lab")))
                        .process()
                        .reloadOnChange())
                .isFalse();
    }

    @Test
    void anImageThatCannotReloadIsRestartedForAnyChange() throws IOException {
        Path values = RELEASED.resolve("host-values.yaml");

        assertThat(Release.of(values, "{image: {tag: 0.1.0}, mgcp: {evict: false}}", folder)
                        .gateways())
                .doesNotContainAnyElementsOf(
                        Release.of(values, "image: {tag: 0.1.0}", folder).gateways());
    }
}
