package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.cut;
import static org.traugw.gateway.cli.Recordings.frames;
import static org.traugw.gateway.cli.Recordings.vector;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.testing.Outside;

class ConvertTest {
    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("in.hex"), text);
    }

    /** Returns the octets of 16-bit samples that sox decodes from a file, after checking that they are not silence. */
    private long decodedBySox(Path file, String type) throws IOException {
        Path samples = folder.resolve("samples.s16");
        Outside.run("sox", "-t", type, file.toString(), samples.toString());
        ShortBuffer all = ByteBuffer.wrap(Files.readAllBytes(samples))
                .order(ByteOrder.nativeOrder())
                .asShortBuffer();
        assertThat(IntStream.range(0, all.limit()).map(all::get).max().orElse(0))
                .isGreaterThan(3000);
        return Files.size(samples);
    }

    @ParameterizedTest
    @CsvSource({"amr16-up.trau, out.amr, amr-nb, 609", "fr16-up.trau, out.gsm, gsm, 240"})
    void writesFilesThatPlayForTheWholeCall(String input, String name, String type, int frames) throws IOException {
        Path out = folder.resolve(name);
        assertThat(traugw("convert", "uplink", "-o", out, vector(input)).output())
                .isEmpty();
        assertThat(decodedBySox(out, type)).isEqualTo(2L * 160 * frames);
    }

    @ParameterizedTest
    @CsvSource({"amr-nb, amr, octet-aligned", "gsm, fr, standard"})
    void readsFilesThatSoxWrote(String type, String codec, String format) throws IOException {
        Path speech = folder.resolve("tone");
        Outside.run(
                "sox",
                "-R",
                "-r",
                "8000",
                "-c",
                "1",
                "-n",
                "-t",
                type,
                speech.toString(),
                "synth",
                "1",
                "sine",
                "300-900");
        byte[] octets = Files.readAllBytes(speech);
        boolean amr = codec.equals("amr");
        // sox writes AMR at 4.75 kbit/s, in records of 13 octets after a magic line.
        List<String> payloads = cut(Arrays.copyOfRange(octets, amr ? 6 : 0, octets.length), amr ? 13 : 33).stream()
                .map(record -> (amr ? "f0" : "") + HexFormat.of().formatHex(record))
                .toList();
        Path hex = file(String.join("\n", payloads));
        assertThat(traugw("convert", "downlink", speech).lines())
                .hasSize(50)
                .isEqualTo(traugw("convert", "downlink", "--codec", codec, "--payload", format, hex)
                        .lines());
    }

    @Test
    void anAmrFileSurvivesTheRoundTrip() throws IOException {
        Path first = folder.resolve("first.amr");
        Path second = folder.resolve("second.amr");
        traugw("convert", "uplink", "-o", first, vector("amr16-up.trau")).output();
        traugw(
                        "convert",
                        "uplink",
                        "-o",
                        second,
                        file(traugw("convert", "downlink", first).output()))
                .output();
        assertThat(second).hasSameBinaryContentAs(first);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true, CRLF, ''",
        "UTF-16LE, true, CRLF, ' '",
        "UTF-16BE, true, LF, :",
        "UTF-16LE, false, LF, ''",
        "UTF-8, false, CR, ' 0x'",
        "ISO-8859-1, false, LF, ' '"
    })
    void readsHexAsPeopleSaveIt(String charset, boolean bom, String ending, String separator) throws IOException {
        String newline = ending.replace("CR", "\r").replace("LF", "\n");
        StringBuilder text =
                new StringBuilder(bom ? "\ufeff" : "").append("# Köln").append(newline);
        for (String frame : frames("fr16-up.trau", 5)) {
            text.append(HexFormat.ofDelimiter(separator)
                    .withUpperCase()
                    .formatHex(HexFormat.of().parseHex(frame)));
            text.append(" # a frame").append(newline).append(newline);
        }
        Path file = Files.writeString(folder.resolve("in.hex"), text, Charset.forName(charset));
        assertThat(traugw("convert", "uplink", file).lines()).isEqualTo(frames("fr16-up.standard.hex", 5));
    }

    @Test
    void absentFramesAndOtherCodecsGiveNull() throws IOException {
        Path file = file(frames("fr16-up.trau", 1).get(0) + "\nNULL\n"
                + frames("efr16-up.trau", 1).get(0));
        assertThat(traugw("convert", "uplink", "--codec", "efr", file).lines())
                .containsExactly(
                        "NULL", "NULL", frames("efr16-up.standard.hex", 1).get(0));
    }

    @ParameterizedTest
    @CsvSource({
        "uplink, 00zz, is not a hex digit",
        "uplink, 000, odd number",
        "uplink, 0000, has 40 octets",
        "downlink, d000, are not fr"
    })
    void errorsNameTheFileAndLine(String direction, String line, String cause) throws IOException {
        Path file = file("# first\r\n\r\n" + line + "\r\n");
        assertThat(traugw("convert", direction, "--codec", "fr", file).refusal())
                .contains(file + ", line 3: ", cause);
    }

    @ParameterizedTest
    @CsvSource({"uplink, no uplink TRAU frames", "downlink, is empty"})
    void warnsOfAnEmptyFile(String direction, String warning) throws IOException {
        Invocation run = traugw("convert", direction, "--codec", "fr", file(""));
        assertThat(run.output()).isEmpty();
        assertThat(run.err()).contains(warning);
    }

    @Test
    void refusesWhatCannotWork() throws IOException {
        Path file = file("NULL\n");
        assertThat(traugw("convert", "downlink", file).refusal()).contains("--codec is needed");
        assertThat(traugw("convert", "uplink", "--offset", 3, file).refusal()).contains("--offset", "not 3");
        assertThat(traugw("convert", "uplink", "-o", file, file).refusal()).contains("this is the input");
        assertThat(file).hasContent("NULL");
        assertThat(traugw("convert", "downlink", file("#!AMR\n<abc")).refusal()).contains("frame 1: the file ends");
    }
}
