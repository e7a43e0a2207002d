package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.testing.IuUpPeer.initialisation;
import static org.traugw.gateway.testing.IuUpPeer.pdu;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.media.transcode.G711;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.Sound;

/** What {@code inspect} and {@code convert} make of PCM in Nb framing and of data in Iu mode. */
class IuToolsTest {
    @TempDir
    Path folder;

    private Path capture(int millis, List<String> payloads) throws IOException {
        List<byte[]> packets = IntStream.range(0, payloads.size())
                .mapToObj(i -> new Rtp(false, 96, i, 16 * millis * i, 7, payloads.get(i)).bytes())
                .toList();
        return new TestCapture().flow(5002, 1000 * millis, packets).write(folder);
    }

    private static JsonNode inspect(Path file) throws IOException {
        return traugw("inspect", "--json", file).json().at("/streams/0/transport");
    }

    private static List<String> sdus(int octets) {
        Random random = new Random(1);
        List<String> sdus = new ArrayList<>();
        for (byte[] sdu = new byte[octets];
                sdus.size() < 40;
                sdus.add(HexFormat.of().formatHex(sdu))) {
            random.nextBytes(sdu);
        }
        return sdus;
    }

    @ParameterizedTest
    @CsvSource({"A_LAW, al, nb-pcma, 5", "MU_LAW, ul, nb-pcmu, 5", "A_LAW, al, nb-pcma, 20"})
    void pcmIsNamedWithItsLawAndBecomesSound(G711 law, String soxType, String name, int millis) throws IOException {
        Sound.require();
        short[] speech = Sound.speech();
        byte[] octets = new byte[speech.length];
        IntStream.range(0, speech.length).forEach(i -> octets[i] = law.compress(speech[i]));
        List<String> pdus = new ArrayList<>(List.of(initialisation(3, 64 * millis, 0)));
        for (int at = 0; at < octets.length; at += 8 * millis) {
            pdus.add(pdu("0003", HexFormat.of().formatHex(octets, at, at + 8 * millis)));
        }
        Path file = capture(millis, pdus);

        assertThat(inspect(file).path("encoding").asText()).isEqualTo(name);
        assertThat(inspect(file).path("packets_of_" + millis + "_ms").asInt()).isEqualTo(2000 / millis);
        Path wav = folder.resolve("out.wav");
        traugw("convert", "uplink", "-o", wav, file).output();
        assertThat(Sound.decode("wav", Files.readAllBytes(wav))).isEqualTo(Sound.decode(soxType, octets));
    }

    @ParameterizedTest
    @CsvSource({
        "data9600, iuup, 60, 40",
        "data14400, iuup, 72, 40",
        "data4800, iu-transparent, 12, 20",
        "data9600, iu-transparent, 24, 20",
        "data14400, iu-transparent, 36, 20"
    })
    void dataIsNamedAndGoesToFramesAndBack(String codec, String format, int octets, int millis) throws IOException {
        List<String> payloads = new ArrayList<>();
        List<String> lines = new ArrayList<>();
        for (String sdu : sdus(octets)) {
            payloads.add(millis == 20 ? sdu : pdu("1%x00".formatted(payloads.size() % 16), sdu));
            lines.addAll(millis == 20 ? List.of(sdu) : List.of("NULL", payloads.get(payloads.size() - 1)));
        }
        Path file = capture(millis, payloads);
        JsonNode stream = inspect(file);
        assertThat(stream.path("codec").asText() + " " + stream.path("payload").asText())
                .isEqualTo(codec + " " + format);
        assertThat(traugw("convert", "uplink", "--payload", format, file).lines())
                .isEqualTo(lines);

        // The first NULL stands for the first half of an SDU that has yet to come.
        Path hex = Files.write(folder.resolve("in.hex"), lines.subList(millis == 20 ? 0 : 1, lines.size()));
        List<String> frames = traugw("convert", "downlink", "--codec", codec, "--payload", format, hex)
                .lines();
        assertThat(frames).hasSameSizeAs(lines);
        Path trau = new TestCapture()
                .flow(
                        4002,
                        20_000,
                        Recordings.rtp(
                                97,
                                160,
                                frames.stream().map(HexFormat.of()::parseHex).toList()))
                .write(folder);
        assertThat(traugw("convert", "downlink", "--payload", format, trau).lines())
                .isEqualTo(lines);
    }

    @Test
    void theSduOf28800IsNamed() throws IOException {
        assertThat(inspect(capture(20, sdus(72))).path("encoding").asText()).isEqualTo("iu-transparent-28800");
    }

    @Test
    void aChannelCodingWithoutSdusIsRefused() {
        assertThat(traugw(
                                "convert",
                                "downlink",
                                "--codec=data4800",
                                "--payload=iuup",
                                Recordings.vector("fr16-up.trau"))
                        .refusal())
                .contains("not a format for data4800");
    }
}
