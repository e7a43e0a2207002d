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
import org.traugw.gateway.testing.Rtp;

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

    /** Each packet also reads as one chunk of 7.95 kbit/s on circuit 0x12, whose number changes with the marker. */
    @Test
    void plainRtpWithPaddingIsNoOsmux(@TempDir Path folder) throws IOException {
        List<byte[]> datagrams = new ArrayList<>();
        for (int i = 0; i < 16; i++) {
            byte[] packet = new Rtp(i == 0, 112, 0x1250 + i, 1280 * i, 0x5eed, "f0440102030405" + "0000000005").bytes();
            packet[0] |= 0x20;
            datagrams.add(packet);
        }
        Path file = new TestCapture().flow(5000, 160_000, datagrams).write(folder);

        JsonNode report = traugw("inspect", "--json", file).json();

        assertThat(report.findValuesAsText("ssrc")).containsExactly("0x00005eed");
        assertThat(report.toString()).doesNotContain("Osmux");
    }
}
