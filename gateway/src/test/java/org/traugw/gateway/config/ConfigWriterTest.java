package org.traugw.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigWriterTest {
    private static final String SECRET = "0123456789abcdef";

    /** It has every section, and every type of tunnel. */
    private static final String WHOLE = """
            http: {listen: '[::1]:9000', token: %1$s, hosts: [gw.example, '::1']}
            mgcp: {allow: [], evict: false}
            signalling: {allow: [10.0.0.0/8, '2001:db8::/32']}
            log: {format: json, level: warn}
            history: {calls: 10, file: calls.jsonl}
            state:
              directory: /var/lib/traugw
              standby: true
              replication: {address: 192.0.2.100, listen: 192.0.2.1:7000, peers: [192.0.2.2:7000], secret: %1$s}
            rtp: {max-calls: 9, jitter-buffer: {min-ms: 30, max-ms: 70, data-ms: 50},
                  multiplex: {port: 15000, compression: false}, osmux: {port: 3000, batch-factor: 2}}
            tunnels:
              - {line: 1, name: Harbour, type: octoi, account: %1$s, timeslots: [2-15], lapd: [1], listen: 127.0.0.1:1,
                 trx: [{tei: 1, timeslot: 2}, {tei: 2, timeslot: 4, cell: north}],
                 bsc: {type: octoi, account: %1$s, listen: 127.0.0.1:2, allow: [127.0.0.3]}}
              - {line: 2, type: cesopsn, timeslots: [1-3], rtp-header: true, listen: 127.0.0.1:4, peer: 127.0.0.1:5,
                 bsc: {type: cesopsn, timeslots: [1], listen: 127.0.0.1:6, peer: 127.0.0.1:7}}
              - {line: 3, type: trau-rtp, timeslots: [1], subslot: su8-3, listen: 127.0.0.1:8, peer: 127.0.0.1:9}
              - {line: 3, type: clearmode, lapd: [2], listen: 127.0.0.1:10, peer: 127.0.0.1:11}
              - {line: 4, type: satop, timeslots: [2], listen: 127.0.0.1:2142, peer: 127.0.0.2:2142, peer-label: 7}
            calls:
              - {endpoint: ds/e1-1/s-2/su16-0, codec: amr, amr-mode-set: [0, 7], listen: 127.0.0.1:20, mgw: 127.0.0.1:22}
            """.formatted(SECRET);

    static Stream<String> configurations() throws IOException {
        List<String> texts = new ArrayList<>(List.of(WHOLE));
        for (String file : List.of(
                "examples/fixed-calls.yaml",
                "examples/osmo-bsc.yaml",
                "released/0.1.0/configurations/calls.yaml",
                "released/0.1.0/configurations/process.yaml",
                "released/0.1.0/configurations/tunnels.yaml")) {
            String text = Files.readString(Path.of("..", file));
            texts.addAll(List.of(text.replaceAll("(token|account): *[^\\s,}]+", "$1: " + SECRET)
                    .split("\n---\n", -1)));
        }
        return texts.stream();
    }

    private static Config read(JsonNode written) {
        return ConfigFile.parse(written.toString().replace(ConfigWriter.SECRET, SECRET));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("configurations")
    void withItsSecretsPutBackItIsTheSameConfiguration(String text) {
        Config config = ConfigFile.parse(text);
        JsonNode written = ConfigWriter.write(config);

        assertThat(written.toString()).doesNotContain(SECRET);
        // The output always names http.listen, where a file may leave it to the default.
        assertThat(read(written))
                .usingRecursiveComparison()
                .withEqualsForType(InetSocketAddress::equals, InetSocketAddress.class)
                .withEqualsForType(InetAddress::equals, InetAddress.class)
                .ignoringFields("http.explicit")
                .isEqualTo(config);
    }

    @Test
    void noSecretCanBeRunAsItIsShown() {
        String shown = ConfigWriter.write(ConfigFile.parse(WHOLE)).toString();

        assertThatThrownBy(() -> ConfigFile.parse(shown))
                .hasMessageContainingAll("http.token", "replication.secret", "tunnels[0].account", "bsc.account");
    }

    @Test
    void itWritesEveryKeyThatTheReaderKnows() {
        ObjectNode written = ConfigWriter.write(ConfigFile.parse(WHOLE));
        Map<String, Set<String>> known = new HashMap<>();
        Map<String, Set<String>> shown = new HashMap<>();

        collect(written, written, "", known, shown);

        assertThat(known).containsKey("/tunnels/bsc");
        known.forEach((section, keys) ->
                assertThat(shown.get(section)).as("section '%s'", section).containsAll(keys));
    }

    /** The reader names a section's keys when it is given one that resembles none. */
    private static void collect(
            ObjectNode root,
            JsonNode node,
            String path,
            Map<String, Set<String>> known,
            Map<String, Set<String>> shown) {
        if (node instanceof ObjectNode section) {
            String foreign = "z".repeat(40);
            section.put(foreign, 1);
            String message = catchThrowable(() -> read(root)).getMessage();
            section.remove(foreign);
            known.put(
                    path,
                    Set.of(message.replaceFirst(".*the keys here are ", "").split(", ", -1)));
            section.fieldNames().forEachRemaining(shown.computeIfAbsent(path, unused -> new HashSet<>())::add);
            section.forEachEntry((key, value) -> collect(root, value, path + "/" + key, known, shown));
        } else {
            node.forEach(entry -> collect(root, entry, path, known, shown));
        }
    }
}
