package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Sound;

class ConvertWavTest {
    @TempDir
    Path folder;

    private Path wav;

    @BeforeEach
    void decodeSomeSpeech() {
        Sound.require();
        wav = folder.resolve("call.WAV");
        traugw("convert", "uplink", "-o", wav, Outside.vectors().resolve("amr16-up.trau"))
                .output();
    }

    private Path rewritten(String options) {
        Path file = folder.resolve("other.wav");
        Outside.run(Stream.of(
                        List.of("sox", "-D", wav.toString()), List.of(options.split(" ", -1)), List.of(file.toString()))
                .flatMap(List::stream)
                .toArray(String[]::new));
        return file;
    }

    @ParameterizedTest
    @CsvSource({"-c 1", "-c 2", "-c 3", "-e a-law", "-e u-law"})
    void whatIsWrittenPlaysAndEncodesAgain(String options) throws IOException {
        short[] original = Sound.decode("wav", Files.readAllBytes(wav));
        FrameDecoder decoder = new FrameDecoder(Rate.KBIT_16, Direction.DOWNLINK);
        List<TrafficFrame> frames = new ArrayList<>();
        for (String line :
                traugw("convert", "downlink", "--codec=fr", rewritten(options)).lines()) {
            TrauFrame frame = new TrauFrame(Rate.KBIT_16);
            frame.read(HexFormat.of().parseHex(line), 0);
            frames.add(new TrafficFrame());
            decoder.decode(frame, frames.get(frames.size() - 1));
        }
        assertThat(frames).hasSize(original.length / 160);
        assertThat(Sound.likeness(Arrays.copyOf(original, 8000), Sound.decode(frames)))
                .isGreaterThan(0.9);
    }

    @Test
    void aRecordingThatWasInterruptedIsReadToItsEnd() throws IOException {
        byte[] octets = Files.readAllBytes(wav);
        Arrays.fill(octets, 40, 44, (byte) 0);
        Path unfinished = Files.write(folder.resolve("unfinished.wav"), octets);
        assertThat(traugw("convert", "downlink", "--codec=fr", unfinished).lines())
                .hasSize((octets.length - 44) / 320);
    }

    @Test
    void whatCannotBeConvertedIsNamed() throws IOException {
        assertThat(traugw("convert", "downlink", "--codec=amr", rewritten("-r 44100"))
                        .refusal())
                .contains("expected 8000 Hz");
        assertThat(traugw("convert", "downlink", "--codec=hr", wav).refusal()).contains("hr cannot be transcoded");
        Path cut = Files.write(folder.resolve("cut.wav"), Arrays.copyOf(Files.readAllBytes(wav), 30));
        assertThat(traugw("convert", "downlink", "--codec=fr", cut).refusal()).contains("ends before its samples");
    }
}
