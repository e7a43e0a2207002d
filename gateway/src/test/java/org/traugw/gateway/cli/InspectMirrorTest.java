package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.call;
import static org.traugw.gateway.cli.Recordings.cut;
import static org.traugw.gateway.cli.Recordings.frames;
import static org.traugw.gateway.cli.Recordings.rtp;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Wrapped;

/** {@code inspect} on a call as it comes from the field: mirrored, fragmented or compressed. */
class InspectMirrorTest {
    @TempDir
    Path folder;

    private static List<String> datagrams(int octets) throws IOException {
        return rtp(120, octets, cut(call(), octets)).stream()
                .map(packet -> Wrapped.udp(4002, 4000, HexFormat.of().formatHex(packet)))
                .toList();
    }

    private static byte[] capture(UnaryOperator<String> wrapping) throws IOException {
        return Wrapped.pcap(
                1,
                20_000,
                datagrams(160).stream()
                        .map(udp -> wrapping.apply(Wrapped.ipv4(17, udp)))
                        .toList());
    }

    private static byte[] gzip(byte[]... members) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        for (byte[] member : members) {
            try (OutputStream out = new GZIPOutputStream(file)) {
                out.write(member);
            }
        }
        return file.toByteArray();
    }

    private Path write(byte[] content) throws IOException {
        return Files.write(folder.resolve("file"), content);
    }

    private static JsonNode assertHoldsTheCall(Path file) throws IOException {
        Invocation run = traugw("inspect", "--json", "--frames", file);
        assertThat(run.json().findValuesAsText("hex")).isEqualTo(frames("fr16-up.trau", 50));
        assertThat(run.err()).isEmpty();
        return run.json();
    }

    @ParameterizedTest
    @EnumSource(names = {"MPLS", "GRE", "ERSPAN_2", "VXLAN", "TZSP", "PPPOE"})
    void findsAWrappedCall(Wrapped wrapped) throws IOException {
        JsonNode report = assertHoldsTheCall(write(capture(wrapped::around)));
        assertThat(report.at("/packets/unwrapped").fieldNames()).toIterable().containsExactly(wrapped.names.split(" "));
    }

    @Test
    void findsACallInPacketsOf200Ms() throws IOException {
        List<String> packets = new ArrayList<>();
        for (String udp : datagrams(1600)) {
            packets.addAll(Wrapped.fragments(false, 17, packets.size(), udp, 1480));
        }
        Path file = write(Wrapped.pcap(101, 100_000, packets));
        assertHoldsTheCall(file);
        assertThat(traugw("inspect", file).output()).contains("12 packets, 1 stream\n  unwrapped: IP fragments (6)\n");
    }

    @Test
    void saysWhyItFindsNothing() throws IOException {
        Invocation run = traugw("inspect", write(capture(ip -> Wrapped.ethernet(Wrapped.outer(50, ip)))));
        assertThat(run.output()).contains("0 streams", "  skipped: IPsec ESP (60)\n");
        assertThat(run.err()).contains("packets left out because IPsec ESP is not supported: 60");
    }

    @Test
    void readsEachKindOfFileFromGzip() throws IOException {
        byte[] pcap = capture(Wrapped::ethernet);
        Path pcapng = folder.resolve("pcapng");
        Outside.run("editcap", "-F", "pcapng", write(pcap).toString(), pcapng.toString());
        Outside.run("gzip", pcapng.toString());
        assertHoldsTheCall(folder.resolve("pcapng.gz"));
        assertHoldsTheCall(write(gzip(Arrays.copyOf(pcap, 10), Arrays.copyOfRange(pcap, 10, pcap.length))));
        assertHoldsTheCall(write(gzip(call())));
        assertHoldsTheCall(
                write(gzip(String.join("\n", frames("fr16-up.trau", 50)).getBytes(StandardCharsets.UTF_8))));
    }

    @Test
    void aDamagedGzipFileGivesWhatIsThere() throws IOException {
        for (byte[] content : List.of(capture(Wrapped::ethernet), call())) {
            byte[] whole = gzip(content);
            Invocation cut = traugw("inspect", write(Arrays.copyOf(whole, whole.length / 2)));
            assertThat(cut.output()).containsPattern("su16-2: [12]\\d frames");
            assertThat(cut.err()).contains("the gzip file is cut short");
            assertThat(traugw("inspect", write(Arrays.copyOf(whole, 12))).refusal())
                    .contains("the gzip file is cut short");
            whole[whole.length - 6] ^= 1;
            assertThat(traugw("inspect", write(whole)).err()).contains("the gzip file is damaged");
        }
    }

    @ParameterizedTest
    @CsvSource({"snoop, snoop", "modpcap, modified pcap", "netmon2, Network Monitor"})
    void namesTheCaptureFormatsThatItDoesNotRead(String format, String name) throws IOException {
        Path other = folder.resolve("other");
        Outside.run("editcap", "-F", format, write(capture(Wrapped::ethernet)).toString(), other.toString());
        assertThat(traugw("inspect", other).refusal()).contains(name, "editcap -F pcap");
    }

    @Test
    void namesTheArchivesThatItDoesNotRead() throws IOException {
        write(call());
        Path archive = folder.resolve("archive");
        Outside.run("tar", "-C", folder.toString(), "-czf", archive.toString(), "file");
        assertThat(traugw("inspect", archive).refusal()).contains("is a tar archive");
        assertThat(traugw("inspect", write(HexFormat.of().parseHex("28b52ffd2400010000")))
                        .refusal())
                .contains("zstd -d");
    }
}
