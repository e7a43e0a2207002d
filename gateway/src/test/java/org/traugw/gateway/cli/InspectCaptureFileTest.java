package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.call;
import static org.traugw.gateway.cli.Recordings.cut;
import static org.traugw.gateway.cli.Recordings.frames;
import static org.traugw.gateway.cli.Recordings.rtp;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.cli.TestCapture.Link;
import org.traugw.gateway.testing.Outside;

/** {@code inspect} on each form of capture file, all of which hold the same call. */
class InspectCaptureFileTest {
    @TempDir
    Path folder;

    private static TestCapture capture(Link link, boolean ipv6) throws IOException {
        return new TestCapture(link, ipv6).flow(4002, 20_000, rtp(120, 160, cut(call(), 160)));
    }

    private static JsonNode assertHoldsTheCall(Path file, String format) throws IOException {
        Invocation run = traugw("inspect", "--json", "--frames", file);
        JsonNode report = run.json();
        assertThat(run.err()).isEmpty();
        assertThat(report.get("format").asText()).isEqualTo(format);
        assertThat(report.get("seconds").asDouble()).isEqualTo(1.18);
        assertThat(report.findValuesAsText("hex")).isEqualTo(frames("fr16-up.trau", 50));
        return report.at("/streams/0");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "WIRELESS")
    void readsEachLinkType(Link link) throws IOException {
        assertThat(assertHoldsTheCall(capture(link, false).write(folder), "pcap")
                        .get("from")
                        .asText())
                .isEqualTo("192.0.2.1:4002");
        assertThat(assertHoldsTheCall(capture(link, true).write(folder), "pcap")
                        .get("to")
                        .asText())
                .isEqualTo("[2001:db8::2]:4000");
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true"})
    void readsEitherByteOrderAndResolution(boolean bigEndian, boolean nanos) throws IOException {
        ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        assertHoldsTheCall(capture(Link.ETHERNET, false).write(folder, order, nanos), "pcap");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readsWiresharksPcapng(boolean nanos) throws IOException {
        Path pcap = capture(Link.VLAN, false).write(folder, ByteOrder.LITTLE_ENDIAN, nanos);
        Path pcapng = folder.resolve("converted");
        Outside.run("editcap", "-F", "pcapng", "-a", "3:a comment", pcap.toString(), pcapng.toString());
        assertHoldsTheCall(pcapng, "pcapng");
    }

    @Test
    void readsBigEndianPcapngWithBinaryTime() throws IOException {
        assertHoldsTheCall(capture(Link.RAW, true).writePcapng(folder), "pcapng");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFileCutShortGivesWhatIsThere(boolean pcapng) throws IOException {
        TestCapture capture = capture(Link.ETHERNET, false);
        Path file = pcapng ? capture.writePcapng(folder) : capture.write(folder);
        byte[] whole = Files.readAllBytes(file);
        Invocation run = traugw("inspect", Files.write(file, Arrays.copyOf(whole, whole.length - 30)));
        assertThat(run.output()).contains("59 packets", "su16-2: 50 frames");
        assertThat(run.err()).contains("cut short after packet 59");
    }

    @Test
    void warnsOfWhatItLeavesOut() throws IOException {
        assertThat(traugw("inspect", capture(Link.WIRELESS, false).write(folder))
                        .err())
                .contains("link type 105 is not supported: 60");
        Path snapped = folder.resolve("snapped");
        Outside.run(
                "editcap", "-s", "96", capture(Link.RAW, false).write(folder).toString(), snapped.toString());
        assertThat(traugw("inspect", snapped).err()).contains("shorter than their headers say: 60");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void damageAnywhereIsNoInternalError(boolean pcapng) throws IOException {
        TestCapture capture = capture(Link.VLAN, pcapng)
                .flow(4004, 4000, Recordings.octoi(3, call()).subList(0, 60))
                .flow(4006, 4000, Recordings.cesopsn(cut(call(), 32)).subList(0, 60));
        Path file = pcapng ? capture.writePcapng(folder) : capture.write(folder);
        byte[] whole = Files.readAllBytes(file);
        Random random = new Random(7);
        for (int round = 0; round < 100; round++) {
            byte[] damaged = whole.clone();
            for (int i = 0; i < 30; i++) {
                damaged[12 + random.nextInt(damaged.length - 12)] = (byte) random.nextInt();
            }
            assertThat(traugw("inspect", Files.write(file, damaged)).output()).contains("packet");
        }
    }
}
