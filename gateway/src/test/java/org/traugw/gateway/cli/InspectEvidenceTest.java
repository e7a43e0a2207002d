package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.call;
import static org.traugw.gateway.cli.Recordings.cut;
import static org.traugw.gateway.cli.Recordings.frames;
import static org.traugw.gateway.cli.Recordings.idle;
import static org.traugw.gateway.cli.Recordings.put;
import static org.traugw.gateway.cli.Recordings.rtp;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Outside;

/** {@code inspect} finds the tunnels that are there, and none in what only resembles one. */
class InspectEvidenceTest {
    @TempDir
    Path folder;

    private JsonNode inspect(TestCapture capture) throws IOException {
        return traugw("inspect", "--json", capture.write(folder)).json();
    }

    private JsonNode inspect(int periodMicros, List<byte[]> packets) throws IOException {
        return inspect(new TestCapture().flow(4002, periodMicros, packets));
    }

    private static List<byte[]> octets(List<String> lines) {
        return new ArrayList<>(lines.stream().map(HexFormat.of()::parseHex).toList());
    }

    private static List<byte[]> each(int count, IntFunction<byte[]> packet) {
        return IntStream.range(0, count).mapToObj(packet).toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"fr16-up", "efr16-up", "efr16-down", "amr16-up", "hr8-up", "amr8-up", "data14400-16-up"})
    void readsFramesInRtpFromAnyStartingFrame(String vector) throws IOException {
        List<byte[]> all = octets(Files.readAllLines(Recordings.vector(vector + ".trau")));
        TestCapture capture = new TestCapture();
        int starts = 0;
        // The step shares no factor with the 24 frames of TAF's period.
        for (int first = 0; first + 20 <= all.size(); first += all.size() > 300 ? 11 : 5) {
            capture.flow(10_000 + starts++, 20_000, rtp(96, 160, all.subList(first, first + 20)));
        }
        assertThat(inspect(capture).get("streams")).hasSize(starts).allSatisfy(stream -> {
            assertThat(stream.get("kind").asText()).isEqualTo("trau-rtp");
            assertThat(stream.at("/sub_slots/0/frames").asInt()).isEqualTo(20);
            assertThat(stream.get("transport").has("duplicates")).isFalse();
        });
    }

    @Test
    void readsARealBtsInRtp() throws IOException {
        List<byte[]> sent = octets(Files.readAllLines(Outside.captures().resolve("insite-fr16.trau")));
        JsonNode stream = inspect(20_000, rtp(96, 160, sent)).at("/streams/0");
        assertThat(stream.get("kind").asText()).isEqualTo("trau-rtp");
        assertThat(stream.at("/sub_slots/0/frames").asInt()).isEqualTo(sent.size());
    }

    @Test
    void findsFramesInRtpAfterNoise() throws IOException {
        byte[] noise = new byte[100 * 40];
        new Random(1).nextBytes(noise);
        List<byte[]> sent = new ArrayList<>(cut(noise, 40));
        sent.addAll(octets(frames("fr16-up.trau", 30)));
        JsonNode stream = inspect(20_000, rtp(96, 160, sent)).at("/streams/0");
        assertThat(stream.get("kind").asText()).isEqualTo("trau-rtp");
        assertThat(stream.at("/sub_slots/0/frames").asInt()).isEqualTo(30);
    }

    @ParameterizedTest
    @CsvSource({"8, 0xd5, 0xc5, 2", "8, 0xd5, 0xc5, 1", "8, 0x55, 0x15, 1", "0, 0xff, 0xfc, 1", "0, 0xff, 0xfe, 1"})
    void clicksInSilenceAreNoFrames(int type, int silence, int click, int apart) throws IOException {
        byte[] sound = new byte[8000];
        Arrays.fill(sound, (byte) silence);
        for (int packet = 20; packet < 40; packet += apart) {
            Arrays.fill(sound, 160 * packet, 160 * packet + 8, (byte) click);
        }
        assertThat(inspect(20_000, rtp(type, 160, cut(sound, 160))).findValuesAsText("kind"))
                .containsExactly("rtp");
    }

    @Test
    void twoClicksAreNoFramesInARawRecordingEither() throws IOException {
        byte[] sound = new byte[8000];
        Arrays.fill(sound, (byte) 0xd5);
        for (int packet : new int[] {20, 22, 48}) {
            Arrays.fill(sound, 160 * packet, 160 * packet + 8, (byte) 0xc5);
        }
        assertThat(traugw("inspect", Files.write(folder.resolve("raw"), sound)).err())
                .contains("no TRAU frames found");
    }

    /** ITU-T G.711 table 1. */
    private static byte aLaw(double sample) {
        int magnitude = (int) Math.abs(sample) >> 4;
        int segment = Math.max(0, 28 - Integer.numberOfLeadingZeros(magnitude));
        int step = (magnitude >> Math.max(0, segment - 1)) & 15;
        return (byte) (((sample >= 0 ? 0x80 : 0) | (segment << 4) | step) ^ 0x55);
    }

    @Test
    void tonesAreNoDataCalls() throws IOException {
        Random random = new Random(1);
        TestCapture capture = new TestCapture();
        int port = 10_000;
        for (int hertz : new int[] {50, 100, 200, 400, 1000, 2000}) {
            for (int i = 0; i < 30; i++) {
                double level = Math.pow(2, 3 + 11 * random.nextDouble());
                double phase = 7 * random.nextDouble();
                byte[] period = new byte[160];
                for (int at = 0; at < period.length; at++) {
                    period[at] = aLaw(8 + level * Math.sin(phase + Math.PI * hertz * at / 4000));
                }
                capture.flow(port++, 20_000, rtp(8, 160, Collections.nCopies(10, period)));
            }
        }
        assertThat(inspect(capture).findValuesAsText("kind")).hasSize(180).containsOnly("rtp");
    }

    @Test
    void aDataCallMayUseAnAudioType() throws IOException {
        // Idle V.110 frames at 8 kbit/s: eight zeros and 72 ones, in the first bit of each octet.
        byte[] octets = new byte[3200];
        for (int at = 0; at < octets.length; at++) {
            octets[at] = (byte) (at % 80 < 8 ? 0x7f : 0xff);
        }
        assertThat(inspect(20_000, rtp(8, 160, cut(octets, 160)))
                        .at("/streams/0/sub_slots/0/counts/type/v110")
                        .asInt())
                .isEqualTo(40);
    }

    @Test
    void aTunnelMayUseAnAudioType() throws IOException {
        JsonNode stream = inspect(20_000, rtp(8, 160, cut(call(), 160))).at("/streams/0");
        assertThat(stream.get("kind").asText()).isEqualTo("clearmode");
        assertThat(stream.at("/sub_slots/0/frames").asInt()).isEqualTo(50);
    }

    @Test
    void aLongRunCountsWhateverItsType() throws IOException {
        List<String> undefined = frames("fr16-up.trau", 20).stream()
                .map(frame -> "0000b0" + frame.substring(6))
                .toList();
        assertThat(inspect(20_000, rtp(120, 160, cut(put(idle(4000), 2, 100, undefined), 160)))
                        .at("/streams/0/sub_slots/0/counts/type")
                        .toString())
                .isEqualTo("{\"undefined\":20}");
    }

    @ParameterizedTest
    @CsvSource({
        // What seem to be alarms, once a second.
        "0x0c000000, 40, 0, 1000000",
        // The same, with lengths that vary.
        "0x0c000000, 40, 7, 5000",
        // A test of throughput.
        "0, 1470, 0, 11200",
        // Slower than one timeslot, and between two and four.
        "0, 36, 0, 20000",
        "0, 68, 0, 2700",
        // OCTOI's first two octets, with no timeslot and one frame.
        "0x01020000, 9, 0, 20000",
        // TFTP's acknowledgements.
        "0x00040000, 4, 0, 1000"
    })
    void aCounterMakesNoPseudowire(int first, int length, int variety, int period) throws IOException {
        List<byte[]> other = each(
                40,
                i -> ByteBuffer.allocate(length + i * 3 % (variety + 1))
                        .putInt(first + i)
                        .array());
        // In OCTOI this is the number of frames.
        other.stream().filter(packet -> packet.length > 8).forEach(packet -> packet[8] = 1);
        TestCapture capture =
                new TestCapture().flow(69, period, other).flow(4002, 20_000, rtp(120, 160, cut(call(), 160)));
        JsonNode report = inspect(capture);
        assertThat(report.findValuesAsText("kind")).containsExactly("clearmode");
        assertThat(report.at("/streams/0/stream").asInt()).isEqualTo(1);
        assertThat(report.at("/packets/other_udp").asInt()).isEqualTo(40);
        assertThat(report.at("/packets/other_udp_by_kind").toString()).isEqualTo("{\"port 69\":40}");
    }

    @Test
    void dnsAnswersAreNotRtp() throws IOException {
        // Their identifiers start as RTP does, and "no such name" is 3 more than "no error".
        List<byte[]> answers = octets(List.of("801181800001000100000000c00c", "802281830001000000000000c00c"));
        assertThat(inspect(20_000, answers).get("streams")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 32})
    void aCircuitThatIsDownThroughoutIsStillAPseudowire(int payload) throws IOException {
        List<byte[]> alarms = each(
                100,
                i -> ByteBuffer.allocate(4 + payload)
                        .putInt(0x0800_0000 | ((4 + payload) << 16) | i)
                        .array());
        JsonNode stream = inspect(1000, alarms).at("/streams/0");
        assertThat(stream.get("kind").asText()).isEqualTo("cesopsn");
        assertThat(stream.at("/transport/l_bit").asInt()).isEqualTo(100);
    }

    @Test
    void copiesFromAMirrorPortDoNotHideAStream() throws IOException {
        List<byte[]> packets = rtp(120, 160, cut(call(), 160));
        JsonNode stream =
                inspect(5000, each(4 * packets.size(), i -> packets.get(i / 4))).at("/streams/0");
        assertThat(stream.at("/transport/duplicates").asInt()).isEqualTo(180);
        assertThat(stream.at("/sub_slots/0/frames").asInt()).isEqualTo(50);
    }

    @ParameterizedTest
    @CsvSource({"16, 160", "31, 290", "5, 1600"})
    void readsPacketsAsLargeAsTheGatewayTakes(int count, int framesInPacket) throws IOException {
        byte[][] timeslots = new byte[count][];
        Arrays.fill(timeslots, idle(9600));
        timeslots[1] = call();
        List<byte[]> packets = Recordings.cesopsn(cut(Recordings.interleave(timeslots), count * framesInPacket));
        JsonNode stream = inspect(125 * framesInPacket, packets).at("/streams/0");
        assertThat(stream.at("/transport/timeslots").asInt()).isEqualTo(count);
        assertThat(stream.at("/sub_slots/0/frames").asInt()).isEqualTo(50);
    }

    @Test
    void warnsOfLargerOnes() throws IOException {
        Path file = new TestCapture()
                .flow(4002, 40_000, Recordings.cesopsn(cut(idle(99_200), 9920)))
                .write(folder);
        assertThat(traugw("inspect", file).err()).contains("datagrams of over 9000 octets are not read: 10");
    }
}
