package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code convert} and {@code inspect} on data with redundancy, and on HSCSD's subcircuits. */
class DataStreamTest {
    private static final Path UPLINK = Recordings.vector("data9600-16-up.trau");

    @TempDir
    Path folder;

    private static List<String> uplink(int redundancy, int subcircuit) {
        return new ArrayList<>(traugw(
                        "convert",
                        "uplink",
                        "--codec=data9600",
                        "--redundancy",
                        redundancy,
                        "--subcircuit",
                        subcircuit,
                        UPLINK)
                .lines());
    }

    private Invocation downlink(List<String> payloads, int redundancy, int subcircuit) throws IOException {
        Path file = Files.write(folder.resolve("payloads.hex"), payloads);
        return traugw(
                "convert",
                "downlink",
                "--codec=data9600",
                "--redundancy",
                redundancy,
                "--subcircuit",
                subcircuit,
                file);
    }

    private JsonNode inspect(List<byte[]> packets) throws IOException {
        return traugw(
                        "inspect",
                        "--json",
                        new TestCapture().flow(4002, 20_000, packets).write(folder))
                .json()
                .get("streams")
                .get(0);
    }

    private static List<byte[]> packets(int type, List<String> payloads) {
        return new ArrayList<>(Recordings.rtp(
                type, 160, payloads.stream().map(HexFormat.of()::parseHex).toList()));
    }

    @Test
    void eachPayloadRepeatsTheBlocksBeforeIt() {
        List<String> plain = uplink(1, 0);
        assertThat(uplink(3, 0))
                .hasSameSizeAs(plain)
                .startsWith(
                        "78" + plain.get(0),
                        "f80280a078" + plain.get(0) + plain.get(1),
                        "f80500a0f80280a078" + plain.get(0) + plain.get(1) + plain.get(2),
                        "f80500a0f80280a078" + plain.get(1) + plain.get(2) + plain.get(3));
    }

    @Test
    void anAbsentPayloadIsTakenFromItsCopyIfThereIsOne() throws IOException {
        List<String> plain = uplink(1, 0);
        List<String> redundant = uplink(3, 0);
        List.of(0, 5, 6, 10, 11, 12, plain.size() - 1).forEach(lost -> redundant.set(lost, "NULL"));
        List.of(10, plain.size() - 1).forEach(lost -> plain.set(lost, "NULL"));

        assertThat(downlink(redundant, 3, 0).lines())
                .isEqualTo(downlink(plain, 1, 0).lines());
    }

    @Test
    void aSubcircuitIsItsPairOfBits() throws IOException {
        List<String> third = uplink(1, 2);
        // A V.110 frame opens with eight zeros.
        assertThat(third.get(0)).startsWith("f3f3f3f3").matches("(f[37bf])+");
        assertThat(downlink(third, 1, 2).lines())
                .isEqualTo(downlink(uplink(1, 0), 1, 0).lines());
    }

    @Test
    void aHeaderThatPointsOutsideIsRefusedWithItsLine() throws IOException {
        assertThat(downlink(List.of("78ff", "f80280a078ff"), 2, 0).refusal())
                .contains("line 2: the redundancy header points outside these 6 octets");
    }

    @ParameterizedTest
    @CsvSource({
        "--codec=fr, --redundancy=2, --redundancy: needs a data codec",
        "--rate=16, --subcircuit=1, --subcircuit: needs a data codec",
        "--codec=data9600, --redundancy=4, expected 1 to 3",
        "--codec=data9600, --subcircuit=4, expected 0 to 3"
    })
    void badOptionsAreRefused(String one, String other, String cause) {
        assertThat(traugw("convert", "uplink", one, other, UPLINK).refusal()).contains(cause);
    }

    @Test
    void inspectSeesTheSameDataThroughLossesAndClosingPackets() throws IOException {
        List<String> plain = uplink(1, 0);
        List<String> payloads = uplink(2, 0);
        payloads.set(20, "f80283ff78ff");
        payloads.add("78" + plain.get(plain.size() - 1));
        List<byte[]> packets = packets(99, payloads);
        ByteBuffer closing = ByteBuffer.wrap(packets.get(plain.size()));
        closing.putInt(4, closing.getInt(4) - 160);
        packets.set(7, null);

        JsonNode stream = inspect(packets);

        assertThat(stream.get("kind").asText()).isEqualTo("clearmode");
        assertThat(List.of("redundancy", "lost", "bad_redundancy", "recovered"))
                .map(key -> stream.findValue(key).asInt())
                .containsExactly(2, 1, 1, 2);
        assertThat(stream.get("sub_slots"))
                .isNotEmpty()
                .isEqualTo(inspect(packets(120, plain)).get("sub_slots"));
    }

    @Test
    void inspectFollowsASubstreamThatComesAndOneThatGoes() throws IOException {
        List<String> first = uplink(1, 0);
        List<String> second = uplink(1, 1);
        List<String> both = new ArrayList<>();
        for (int i = 0; i < 150; i++) {
            byte[] octets = HexFormat.of().parseHex(i < 100 ? first.get(i % first.size()) : "ff".repeat(160));
            byte[] other = HexFormat.of().parseHex(second.get(i % second.size()));
            for (int at = 0; i >= 70 && at < octets.length; at++) {
                octets[at] &= other[at];
            }
            both.add(HexFormat.of().formatHex(octets));
        }

        JsonNode substreams = inspect(packets(120, both)).get("sub_slots");

        // There are four V.110 frames in 20 ms.
        assertThat(substreams).map(each -> each.get("frames").asInt()).containsExactly(4 * 100, 4 * 80);
    }
}
