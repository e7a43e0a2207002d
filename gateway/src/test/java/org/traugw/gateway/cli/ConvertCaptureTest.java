package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.cesopsn;
import static org.traugw.gateway.cli.Recordings.cut;
import static org.traugw.gateway.cli.Recordings.frames;
import static org.traugw.gateway.cli.Recordings.idle;
import static org.traugw.gateway.cli.Recordings.interleave;
import static org.traugw.gateway.cli.Recordings.put;
import static org.traugw.gateway.cli.Recordings.rtp;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.Sound;

class ConvertCaptureTest {
    private static final int PERIOD = 20_000;

    @TempDir
    Path folder;

    private static List<byte[]> octets(List<String> hex) {
        return hex.stream().map(HexFormat.of()::parseHex).toList();
    }

    private static List<byte[]> clearmode(byte[] timeslot) {
        return rtp(97, 160, cut(timeslot, 160));
    }

    /** Returns a call's RTP as a sender with DTX numbers it: nothing for a {@code NULL}, and no gap in the sequence. */
    private static List<byte[]> call(int type, int ticks, List<String> payloads) {
        List<byte[]> packets = new ArrayList<>();
        int sequence = 0;
        for (String payload : payloads) {
            packets.add(
                    payload.equals("NULL")
                            ? null
                            : new Rtp(false, type, sequence++, ticks * (packets.size() - 30), 7, payload).bytes());
        }
        return packets;
    }

    /** Returns a tunnel with FR up on offset 2, and EFR down on the same. */
    private Path tunnel() throws IOException {
        return new TestCapture()
                .flow(4002, PERIOD, clearmode(Recordings.call()))
                .flow(4004, PERIOD, clearmode(put(idle(9600), 2, 40, frames("efr16-down.trau", 50))))
                .write(folder);
    }

    private short[] sound(Object... arguments) throws IOException {
        Sound.require();
        Path wav = folder.resolve("call.wav");
        List<Object> all = new ArrayList<>(List.of("convert"));
        all.addAll(List.of(arguments));
        all.addAll(List.of("-o", wav));
        Invocation run = traugw(all.toArray());
        assertThat(run.output() + run.err()).isEmpty();
        return Sound.decode("wav", Files.readAllBytes(wav));
    }

    @Test
    void eachDirectionOfATunnelIsFoundByItsOffsetOrByNothing() throws IOException {
        assertThat(traugw("convert", "uplink", "--offset=2", tunnel()).lines())
                .isEqualTo(frames("fr16-up.standard.hex", 50));
        assertThat(traugw("convert", "downlink", tunnel()).lines()).isEqualTo(frames("efr16-down.standard.hex", 50));
    }

    @ParameterizedTest
    @CsvSource({"amr16, 16", "efr16, 16", "hr16, 16", "amr8, 8", "hr8, 8"})
    void wholeFramesGiveTheVectorsPayloadsAtEitherRate(String name, int rate) throws IOException {
        Path file = new TestCapture()
                .flow(4002, PERIOD, rtp(96, 160, octets(frames(name + "-up.trau", 100))))
                .writePcapng(folder);

        assertThat(traugw("convert", "uplink", file).lines()).isEqualTo(frames(name + "-up.standard.hex", 100));
        assertThat(traugw("convert", "uplink", "--rate", 24 - rate, file).refusal())
                .contains("has no uplink where the options say");
    }

    @Test
    void theDownlinkSoundsAsSoxDecodesItsPayloads() throws IOException {
        List<String> speech = frames("fr16-down.standard.hex", 20);
        Path file = new TestCapture()
                .flow(4002, PERIOD, clearmode(Recordings.call()))
                .flow(4004, PERIOD, clearmode(put(idle(9600), 2, 40, frames("fr16-down.trau", 20))))
                .write(folder);

        assertThat(sound("downlink", "--offset=2", file))
                .isEqualTo(Sound.decode("gsm", HexFormat.of().parseHex(String.join("", speech))));
    }

    @Test
    void severalCandidatesAreListedWithTheOptionsThatChooseEach() throws IOException {
        byte[] second = put(put(idle(9600), 0, 7, frames("efr16-up.trau", 40)), 6, 90, frames("amr16-up.trau", 30));
        Path file = new TestCapture()
                .flow(4002, 4000, cesopsn(cut(interleave(Recordings.call(), second), 64)))
                .write(folder);
        Path out = folder.resolve("call.hex");

        List<String> choices = traugw("convert", "uplink", "-o", out, file)
                .refusal()
                .lines()
                .skip(1)
                .map(line -> line.substring(0, line.indexOf(':')).strip())
                .toList();
        assertThat(out).doesNotExist();
        assertThat(choices)
                .containsExactly(
                        "--stream 1 --timeslot 1 --offset 2",
                        "--stream 1 --timeslot 2 --offset 0",
                        "--stream 1 --timeslot 2 --offset 6");
        assertThat(traugw("convert", "uplink", "--timeslot=2", "--offset=0", file)
                        .lines())
                .isEqualTo(frames("efr16-up.standard.hex", 40));
    }

    @Test
    void lossAndReorderingMoveNothingAndAnOutageKeepsItsLengthUpToTenSeconds() throws IOException {
        List<byte[]> packets = rtp(96, 160, octets(frames("fr16-up.trau", 20)));
        Collections.swap(packets, 8, 9);
        packets.set(12, null);
        List<String> expected = frames("fr16-up.standard.hex", 20);
        expected.set(12, "NULL");
        assertThat(traugw(
                                "convert",
                                "uplink",
                                new TestCapture().flow(4002, PERIOD, packets).write(folder))
                        .lines())
                .isEqualTo(expected);

        for (int lost : List.of(150, 900)) {
            packets = rtp(
                    96,
                    160,
                    Collections.nCopies(
                            lost + 40, octets(frames("fr16-up.trau", 1)).get(0)));
            Collections.fill(packets.subList(20, 20 + lost), null);
            assertThat(traugw(
                                    "convert",
                                    "uplink",
                                    new TestCapture()
                                            .flow(4002, PERIOD, packets)
                                            .write(folder))
                            .lines())
                    .hasSize(40 + Math.min(lost, 500));
        }
    }

    @ParameterizedTest
    @CsvSource({"fr16-up.standard, 3", "efr16-up.standard, 110", "amr16-up.octet-aligned, 112", "hr8-up.standard, 111"})
    void anRtpStreamsFormatIsFoundOutAndItsPausesAreKept(String vector, int type) throws IOException {
        List<String> payloads = frames(vector + ".hex", 100);
        Collections.fill(payloads.subList(20, 35), "NULL");
        while (payloads.get(payloads.size() - 1).equals("NULL")) {
            payloads.remove(payloads.size() - 1);
        }
        Path file = new TestCapture()
                .flow(4002, PERIOD, clearmode(Recordings.call()))
                .flow(5002, PERIOD, call(type, 160, payloads))
                .write(folder);

        String format = vector.substring(vector.indexOf('.') + 1);
        assertThat(traugw("convert", "uplink", "--stream=2", "--payload", format, file)
                        .lines())
                .isEqualTo(payloads);
    }

    @Test
    void iuUpsTimestampsCountTwiceAsFast() throws IOException {
        List<String> frames = traugw("convert", "uplink", "--payload=iuup", Recordings.vector("efr16-up.trau"))
                .lines();
        List<byte[]> packets = call(96, 320, frames.subList(0, 20));
        packets.set(12, null);
        List<String> expected = frames("efr16-up.standard.hex", 20);
        expected.set(12, "NULL");
        Path file = new TestCapture().flow(5002, PERIOD, packets).write(folder);

        assertThat(traugw("convert", "uplink", file).lines()).isEqualTo(expected);
    }

    @Test
    void aFrameThatIsSentAgainIsWrittenOnceAndMakesUpForALoss() throws IOException {
        List<String> payloads = frames("hr16-down.standard.hex", 21);
        List<byte[]> packets = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            // RFC 5993: two entries in the table of contents, and then the two frames.
            String both =
                    "8000" + payloads.get(i).substring(2) + payloads.get(i + 1).substring(2);
            packets.add(i == 12 ? null : Rtp.frame(111, i, both).bytes());
        }
        Path file = new TestCapture().flow(5002, PERIOD, packets).write(folder);

        assertThat(traugw("convert", "downlink", file).lines()).isEqualTo(payloads);
    }

    @Test
    void timestampsOfTheTimeOfSendingInsertNothing() throws IOException {
        List<String> payloads = frames("fr16-down.standard.hex", 20);
        List<byte[]> packets = IntStream.range(0, 20)
                .mapToObj(i -> new Rtp(false, 3, i, 160 * i + (i * 77) % 120, 7, payloads.get(i)).bytes())
                .toList();

        assertThat(traugw(
                                "convert",
                                "downlink",
                                new TestCapture().flow(5002, PERIOD, packets).write(folder))
                        .lines())
                .isEqualTo(payloads);
    }

    @ParameterizedTest
    @CsvSource({"8, al", "0, ul"})
    void g711SoundsAsSoxDecodesItWithSilenceForALoss(int type, String law) throws IOException {
        byte[] samples = new byte[8000];
        new Random(type).nextBytes(samples);
        List<byte[]> packets = rtp(type, 80, cut(samples, 80));
        packets.set(40, null);
        Path file = new TestCapture().flow(5002, PERIOD / 2, packets).write(folder);

        short[] heard = sound("downlink", file);
        short[] expected = Sound.decode(law, samples);
        Arrays.fill(expected, 3200, 3280, (short) 0);
        assertThat(heard).isEqualTo(expected);
        assertThat(traugw("convert", "downlink", file).refusal()).contains("G.711", ".wav");
    }

    @Test
    void aCompressedCaptureThatBreaksOffComesThroughAPipeWithAWarning() throws IOException {
        byte[] whole = Files.readAllBytes(tunnel());
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(compressed)) {
            out.write(whole, 0, whole.length - 10);
        }
        InputStream usual = System.in;
        System.setIn(new ByteArrayInputStream(compressed.toByteArray()));
        try {
            Invocation run = traugw("convert", "uplink", "-");
            assertThat(run.lines()).isEqualTo(frames("fr16-up.standard.hex", 50));
            assertThat(run.err()).contains("after packet 119");
        } finally {
            System.setIn(usual);
        }
    }

    @Test
    void whatIsNotThereIsNamedAndNothingElseIsTakenForIt() throws IOException {
        assertThat(traugw("convert", "uplink", "--offset=4", tunnel()).refusal())
                .contains("has no uplink where the options say", "--stream 1 --offset 2: 50 uplink TRAU frames");
        assertThat(traugw("convert", "uplink", "--stream=2", tunnel()).refusal())
                .contains("--stream 2 --offset 2: 50 downlink TRAU frames");
        assertThat(traugw("convert", "uplink", "--codec=amr", tunnel()).err()).contains("no uplink amr frames found");
        assertThat(traugw("convert", "uplink", "--offset=2", new TestCapture().write(folder))
                        .refusal())
                .contains("has neither TRAU frames nor a call's RTP");
    }

    @ParameterizedTest
    @CsvSource({"uplink, --stream=1", "uplink, --timeslot=1", "downlink, --offset=2"})
    void aCapturesOptionsAreRefusedForAnotherFile(String direction, String option) {
        assertThat(traugw("convert", direction, "--codec=fr", option, Recordings.vector("fr16-up.trau"))
                        .refusal())
                .contains("only for a capture");
    }
}
