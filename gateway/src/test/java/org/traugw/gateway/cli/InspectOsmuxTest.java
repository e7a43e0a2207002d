package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code inspect} shows each circuit of Osmux as a stream. */
class InspectOsmuxTest {
    @Test
    void eachCircuitHasItsFramesAndItsLoss(@TempDir Path folder) throws IOException {
        List<byte[]> datagrams = new ArrayList<>(List.of(HexFormat.of().parseHex("40000700" + "00".repeat(12))));
        for (int i = 0; i < 30; i++) {
            String first = "%s%02x077f".formatted(i == 0 ? "ad" : "2d", i)
                    + "%02x".formatted(16 * i % 256).repeat(4 * 31);
            String second = "2d%02xc80f".formatted(i) + "5a".repeat(4 * 12);
            datagrams.add(HexFormat.of().parseHex(first + (i == 20 ? second.substring(0, 20) : second)));
        }
        Path file = new TestCapture().flow(1984, 80_000, datagrams).write(folder);

        JsonNode report = traugw("inspect", "--json", file).json();

        assertThat(report.findValuesAsText("osmux_circuit")).containsExactly("7", "200");
        assertThat(report.get("streams").findValuesAsText("lost")).containsExactly("0", "4");
        assertThat(report.get("streams"))
                .map(stream -> stream.findValue("packets").asInt())
                .containsExactly(120, 116);
        assertThat(report.toString()).contains("\"Osmux\":31", "amr", "cut short or of an unknown type: 1");
    }
}
