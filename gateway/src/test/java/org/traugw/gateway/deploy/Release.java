package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.apps.DaemonSet;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the real Helm makes of the chart, in Kubernetes' model classes. */
record Release(List<HasMetadata> objects) {
    static final Path CHART = Project.ROOT.resolve("helm/traugw");

    private static final Map<String, Class<? extends HasMetadata>> KINDS = Map.of(
            "v1 ConfigMap", ConfigMap.class,
            "v1 Service", Service.class,
            "apps/v1 StatefulSet", StatefulSet.class,
            "apps/v1 Deployment", Deployment.class,
            "apps/v1 DaemonSet", DaemonSet.class,
            "batch/v1 Job", Job.class,
            "policy/v1 PodDisruptionBudget", PodDisruptionBudget.class,
            "networking.k8s.io/v1 NetworkPolicy", NetworkPolicy.class,
            "monitoring.coreos.com/v1 ServiceMonitor", ServiceMonitor.class,
            "monitoring.coreos.com/v1 PrometheusRule", PrometheusRule.class);

    /** The model classes keep unknown fields in a map, unless that setter is hidden. */
    private static final ObjectMapper STRICT = YAMLMapper.builder()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .annotationIntrospector(new JacksonAnnotationIntrospector() {
                private static final long serialVersionUID = 1;

                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            })
            .build();

    /** Renders the release "bss". */
    static Release of(Path values) throws IOException {
        return of(CHART, values);
    }

    static Release of(Path chart, Path values) throws IOException {
        return parse(new Helm(chart)
                .template()
                .withName("bss")
                .withNamespace("ran")
                .withValuesFile(values)
                .call());
    }

    /** Renders it with some values changed, which are written to a folder. */
    static Release of(Path values, String change, Path folder) throws IOException {
        return of(merge(values, change, folder.resolve("values.yaml")));
    }

    static Path example(String name) {
        return CHART.resolve("ci/" + name + "-values.yaml");
    }

    /** Merges as Helm does: maps key by key, while lists are replaced. */
    static Path merge(Path base, String change, Path out) throws IOException {
        ObjectMapper merging = new YAMLMapper();
        merging.configOverride(ArrayNode.class).setMergeable(false);
        merging.writeValue(
                out.toFile(),
                merging.readerForUpdating(merging.readTree(base.toFile())).readValue(change));
        return out;
    }

    static Release parse(String manifests) throws IOException {
        List<HasMetadata> objects = new ArrayList<>();
        for (JsonNode node :
                STRICT.readerFor(JsonNode.class).<JsonNode>readValues(manifests).readAll()) {
            String kind =
                    node.path("apiVersion").asText() + " " + node.path("kind").asText();
            assertThat(KINDS).containsKey(kind);
            objects.add(STRICT.treeToValue(node, KINDS.get(kind)));
        }
        return new Release(objects);
    }

    <T extends HasMetadata> List<T> all(Class<T> kind) {
        return objects.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    <T extends HasMetadata> T named(Class<T> kind, String name) {
        return all(kind).stream()
                .filter(object -> object.getMetadata().getName().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** Returns the templates of the gateways' pods. Kubernetes replaces a pod when its template changes. */
    List<PodTemplateSpec> gateways() {
        return Stream.concat(
                        all(StatefulSet.class).stream().map(set -> set.getSpec().getTemplate()),
                        all(Deployment.class).stream().map(set -> set.getSpec().getTemplate()))
                .toList();
    }

    PodSpec pod(String instance) {
        return named(StatefulSet.class, "bss-traugw-" + instance)
                .getSpec()
                .getTemplate()
                .getSpec();
    }

    /** Returns the configuration that a pod mounts. */
    String config(PodSpec pod) {
        return named(ConfigMap.class, configName(pod)).getData().get("traugw.yaml");
    }

    static String configName(PodSpec pod) {
        Volume volume = pod.getVolumes().stream()
                .filter(candidate -> candidate.getConfigMap() != null)
                .findFirst()
                .orElseThrow();
        return volume.getConfigMap().getName();
    }
}
