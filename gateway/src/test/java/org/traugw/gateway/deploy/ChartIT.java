package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.traugw.gateway.deploy.Release.example;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServicePort;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyPort;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.ConfigWarnings;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.testing.Outside;

/** The Helm chart, with each set of values in its {@code ci} folder. */
class ChartIT {
    private static final ObjectMapper YAML = new YAMLMapper();

    @TempDir
    Path folder;

    static List<String> examples() throws IOException {
        try (Stream<Path> files = Files.list(Release.CHART.resolve("ci"))) {
            return files.map(file -> file.getFileName().toString().replace("-values.yaml", ""))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void itPassesStrictLint(String name) throws IOException {
        // This binding's lint takes no values, so they become the defaults of a copy.
        Path copy = folder.resolve("traugw");
        Outside.run("cp", "-RL", Release.CHART.toString(), copy.toString());
        Release.merge(
                Release.CHART.resolve("values.yaml"), Files.readString(example(name)), copy.resolve("values.yaml"));

        LintResult result = new Helm(copy).lint().strict().call();
        assertThat(result.isFailed())
                .as("failure, with %s", result.getMessages())
                .isFalse();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theGatewayAcceptsEachConfiguration(String name) throws IOException {
        Release release = Release.of(example(name));
        Path token = Files.writeString(folder.resolve("token"), "a-secret-of-some-length\n");

        assertThat(release.gateways()).isNotEmpty().allSatisfy(pod -> {
            String config = release.config(pod.getSpec())
                    .replace("/run/secrets/traugw/token", token.toString())
                    .replace("/run/secrets/replication/secret", token.toString());
            Path file = Files.writeString(folder.resolve("traugw.yaml"), config);
            assertThat(Outside.run("env", "POD_IP=127.0.0.1", Project.launcher(), "check", file.toString()))
                    .contains("is valid");
            assertThat(ConfigWarnings.of(ConfigFile.parse(config.replace("${POD_IP}", "127.0.0.1"))))
                    .isEmpty();
        });
    }

    @ParameterizedTest
    @CsvSource({"EF, 46", "af41, 34", "Cs3, 24", "be, 0", "DF, 0", "va, 44", "40, 40"})
    void dscpMayBeAName(String name, int value) throws IOException {
        Release release = changed("fixed-ipv6", """
                rtp: {options: {dscp: %s}}
                instances: {lab: {tunnels: [{line: 1, type: octoi, account: a, timeslots: [2], port: 4000, dscp: %<s,
                  bsc: {type: octoi, account: a, port: 4002, dscp: %<s}}]}}
                """.formatted(name));
        Config config = ConfigFile.parse(release.config(release.pod("lab")));

        assertThat(config.rtp().options().dscp()).isEqualTo(value);
        assertThat(config.tunnels().get(0).links()).extracting(LinkConfig::dscp).containsExactly(value, value);
    }

    @ParameterizedTest
    @MethodSource("examples")
    void eachInstanceWritesItsCallRecordsToAFileOfItsOwnOnTheVolume(String name) throws IOException {
        Release plain = Release.of(example(name));
        Release release = changed(name, "history: {calls: 0, volume: {persistentVolumeClaim: {claimName: records}}}");

        assertThat(plain.gateways())
                .allSatisfy(pod -> assertThat(plain.config(pod.getSpec())).doesNotContain("history"));
        assertThat(release.gateways()).allSatisfy(pod -> {
            String instance = pod.getMetadata().getLabels().get("traugw/instance");
            assertThat(YAML.readTree(release.config(pod.getSpec())).get("history"))
                    .isEqualTo(YAML.readTree("{calls: 0, file: /var/log/traugw/" + instance + ".jsonl}"));
            assertThat(pod.getSpec().getContainers().get(0).getVolumeMounts())
                    .anyMatch(mount -> mount.getName().equals("history")
                            && mount.getMountPath().equals("/var/log/traugw"));
            assertThat(pod.getSpec().getVolumes())
                    .anyMatch(volume -> volume.getName().equals("history")
                            && volume.getPersistentVolumeClaim().getClaimName().equals("records"));
        });
    }

    @Test
    void allowedHostsIncludeTheAddressThatPrometheusScrapes() throws IOException {
        Release open = Release.of(example("host"));
        Release guarded = changed("host", "http: {hosts: [gw.example]}");

        assertThat(YAML.readTree(open.config(open.pod("south"))).get("http").has("hosts"))
                .isFalse();
        assertThat(YAML.readTree(guarded.config(guarded.pod("south"))).at("/http/hosts"))
                .map(JsonNode::asText)
                .containsExactly("gw.example", "${POD_IP}");
    }

    @Test
    void aMisspeltFieldWouldNotLoad() {
        assertThatThrownBy(() -> Release.parse(
                        "{apiVersion: apps/v1, kind: StatefulSet, spec: {template: {spec: {hostNetwerk: true}}}}"))
                .hasMessageContaining("Unrecognized field \"hostNetwerk\"");
    }

    @Test
    void itNamesTheImageOfThisVersion() throws IOException {
        assertThat(Release.of(example("host"))
                        .pod("north")
                        .getContainers()
                        .get(0)
                        .getImage())
                .isEqualTo("traugw:" + Project.version());
    }

    @Test
    void onTheHostsNetworkAnInstanceStaysWithItsAddress() throws IOException {
        Release release = Release.of(example("host"));
        PodSpec pod = release.pod("south");
        JsonNode config = YAML.readTree(release.config(pod));

        assertThat(pod.getHostNetwork()).isTrue();
        assertThat(pod.getNodeSelector()).isEqualTo(Map.of("kubernetes.io/hostname", "worker-2"));
        assertThat(config.findValuesAsText("line")).containsExactly("3");
        assertThat(config.findValuesAsText("listen"))
                .containsExactlyInAnyOrder("${POD_IP}:9460", "192.0.2.11:2427", "192.0.2.11:2429", "192.0.2.11:4010");
        assertThat(config.get("drain-s").asInt()).isEqualTo(600);
        assertThat(pod.getTerminationGracePeriodSeconds()).isEqualTo(615);
    }

    @Test
    void onlyBehindAServiceAreThePeersKnownByTheirAddressesAlone() throws IOException {
        Release pod = Release.of(example("pod"));
        Release host = Release.of(example("host"));

        JsonNode translated = YAML.readTree(pod.config(pod.pod("north")));
        assertThat(Stream.of("/rtp", "/tunnels/0", "/tunnels/1"))
                .allMatch(section -> translated.at(section + "/any-source-port").asBoolean());
        assertThat(host.config(host.pod("north"))).doesNotContain("any-source-port");
    }

    @Test
    void onThePodNetworkEveryPortIsReachedAtTheAdvertisedAddress() throws IOException {
        Release release = Release.of(example("pod"));
        JsonNode rtp = YAML.readTree(release.config(release.pod("north"))).get("rtp");
        var service = release.named(Service.class, "bss-traugw-north").getSpec();
        var policy = release.named(NetworkPolicy.class, "bss-traugw-north").getSpec();

        assertThat(release.pod("north").getHostNetwork()).isFalse();
        assertThat(rtp.get("address").asText()).isEqualTo("0.0.0.0");
        assertThat(rtp.get("advertise").asText()).isEqualTo("192.0.2.20").isEqualTo(service.getLoadBalancerIP());
        assertThat(service.getPublishNotReadyAddresses()).isTrue();
        assertThat(service.getPorts())
                .extracting(ServicePort::getPort)
                .containsExactlyElementsOf(
                        IntStream.concat(IntStream.of(2427, 10013), IntStream.rangeClosed(16000, 16199))
                                .boxed()
                                .toList());
        assertThat(policy.getIngress().get(0).getPorts())
                .extracting(port -> port.getPort().getIntVal(), NetworkPolicyPort::getEndPort)
                .containsExactly(tuple(2427, null), tuple(10013, null), tuple(16000, 16199));
    }

    @Test
    void eachLoopsMultiplexPortIsOpenedOnceAndNeedsANewPod() throws IOException {
        Release release = changed("pod", "{threads: 3, rtp: {options: {multiplex: {port: 15996}}}}");
        Release compressing =
                changed("pod", "{threads: 3, rtp: {options: {multiplex: {port: 15996, compression: true}}}}");

        assertThat(ConfigFile.parse(release.config(release.pod("north"))
                                .replace("${POD_IP}", "127.0.0.1")
                                .replaceAll("\\$\\{file:.*}", "a-secret-of-some-length"))
                        .rtp()
                        .sharedPorts(3))
                .containsExactly(15996, 15998, 16000);
        assertThat(release.named(Service.class, "bss-traugw-north").getSpec().getPorts())
                .extracting(ServicePort::getPort)
                .containsOnlyOnce(15996, 15998, 16000);
        assertThat(Release.configName(release.pod("north"))).isNotEqualTo(Release.configName(compressing.pod("north")));
    }

    @Test
    void eachLoopsOsmuxPortIsOpened() throws IOException {
        Release release = changed("pod", "rtp: {options: {osmux: {port: 1984, batch-factor: 2}}}");

        assertThat(YAML.readTree(release.config(release.pod("north"))).at("/rtp/osmux"))
                .isEqualTo(YAML.readTree("{port: 1984, batch-factor: 2}"));
        assertThat(release.named(Service.class, "bss-traugw-north").getSpec().getPorts())
                .extracting(ServicePort::getPort)
                .contains(1984, 1986)
                .doesNotContain(1985, 1988);
    }

    @Test
    void aPolicyWithoutHttpPeersDoesNotAdmitEverybody() throws IOException {
        assertThat(changed("pod", "networkPolicy: {httpPeers: []}")
                        .named(NetworkPolicy.class, "bss-traugw-north")
                        .getSpec()
                        .getIngress())
                .singleElement()
                .satisfies(rule -> assertThat(rule.getFrom()).isNotEmpty());
    }

    @Test
    void aChangeRestartsOnlyTheInstanceThatItConcerns() throws IOException {
        Release before = Release.of(example("host"));
        Release after = changed("host", "instances: {south: {address: 192.0.2.12}}");

        assertThat(after.named(StatefulSet.class, "bss-traugw-north"))
                .isEqualTo(before.named(StatefulSet.class, "bss-traugw-north"));
        assertThat(after.named(StatefulSet.class, "bss-traugw-south").getSpec().getTemplate())
                .isNotEqualTo(before.named(StatefulSet.class, "bss-traugw-south")
                        .getSpec()
                        .getTemplate());
    }

    @Test
    void theBudgetAndTheMonitorFindEveryPod() throws IOException {
        Release release = Release.of(example("host"));
        Service http = release.named(Service.class, "bss-traugw");
        var monitor = release.named(ServiceMonitor.class, "bss-traugw").getSpec();
        var budget = release.named(PodDisruptionBudget.class, "bss-traugw").getSpec();

        assertThat(http.getMetadata().getLabels())
                .containsAllEntriesOf(monitor.getSelector().getMatchLabels())
                .containsEntry(monitor.getJobLabel(), "traugw");
        assertThat(release.all(StatefulSet.class))
                .hasSize(2)
                .allSatisfy(set -> assertThat(
                                set.getSpec().getTemplate().getMetadata().getLabels())
                        .containsAllEntriesOf(set.getSpec().getSelector().getMatchLabels())
                        .containsAllEntriesOf(http.getSpec().getSelector())
                        .containsAllEntriesOf(budget.getSelector().getMatchLabels()));
    }

    @Test
    void itCarriesTheDashboardAndTheAlertsUnchanged() throws IOException {
        Release release = Release.of(example("host"));
        JsonNode rules = YAML.valueToTree(
                release.named(PrometheusRule.class, "bss-traugw").getSpec());

        assertThat(rules).isEqualTo(Project.tree("metrics/alerts.yaml"));
        assertThat(release.named(ConfigMap.class, "bss-traugw-dashboard").getData())
                .isEqualTo(Map.of("traugw.json", Project.text("metrics/dashboard.json")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            host | instances: null                                  | at least one is required
            host | drainSecond: 5                                   | drainSecond is not allowed
            host | mgcp: {port: 427}                                | mgcp.port: Must be greater than or equal to 1024
            host | rtp: {options: {dscp: AF14}}                     | rtp.options.dscp
            host | rtp: {options: {dscp: 64}}                       | rtp.options.dscp
            host | mgcp: {allow: []}                                | mgcp.allow must list the BSC
            host | signalling: {allow: []}                          | signalling.allow must list bsc-link
            host | signalling: {port: 4010}                         | instances.south: port 4010 is used twice
            host | mgcp: {port: 4010}                               | instances.south: port 4010 is used twice
            host | mgcp: {port: 10015}                              | instances.north: port 10015 is used twice
            host | rtp: {firstPort: 10000}                          | is in the RTP range
            host | rtp: {lastPort: 15999}                           | rtp.lastPort must be above
            host | networkPolicy: {enabled: true}                   | policies do not apply
            host | instances: {south: {address: gateway}}           | instances.south.address
            host | instances: {south: {address: 192.0.2.10}}        | address 192.0.2.10 already belongs to north
            host | instances: {south: {node: worker-1}}             | node worker-1 already belongs to north
            host | instances: {south: {service: {type: ClusterIP}}} | instances.south.service needs
            host | instances: {south: {tunnels: [{line: 2, type: octoi, account: a, timeslots: [2], port: 4000}]}} | line 2 already belongs to north
            host | instances: {south: {tunnels: [{line: 3, type: cesopsn, timeslots: [2], port: 4000}]}} | peer is required
            pod  | standby: {enabled: true}                         | standby needs 'network: host'
            standby | updateStrategy: OnDelete                      | standby needs 'updateStrategy: RollingUpdate'
            pair | standby: {enabled: false}                        | instances.north.pair needs 'standby.enabled: true'
            pair | standby: {replication: {secret: {name: ""}}}     | needs standby.replication.secret.name
            pair | standby: {replication: {port: 9460}}             | must differ from http.port
            pair | instances: {north: {node: worker-1}}             | either node or pair
            pair | instances: {north: {address: 192.0.2.11}}        | each node needs an address of its own
            pair | instances: {north: {pair: {nodes: {worker-3: 192.0.2.12}}}} | instances.north.pair.nodes
            pair | instances: {south: {address: 192.0.2.11, node: worker-2, tunnels: [{line: 9, type: octoi, account: a, timeslots: [2], port: 4000}]}} | node worker-2 already belongs to north
            pod  | rtp: {lastPort: 17000}                           | at most 1000
            pod  | networkPolicy: {udpPeers: []}                    | udpPeers must list
            pod  | {network: host, networkPolicy: {enabled: false}} | instances.north.node is required
            pod  | instances: {a-name-that-with-the-releases-is-far-too-long: {address: 192.0.2.9, tunnels: [{line: 9, type: octoi, account: a, timeslots: [2], port: 4000}]}} | longer than 52
            """)
    void itRefusesValuesThatCannotWork(String name, String change, String message) {
        assertThatThrownBy(() -> changed(name, change)).hasMessageContaining(message);
    }

    private Release changed(String name, String change) throws IOException {
        return Release.of(example(name), change, folder);
    }
}
