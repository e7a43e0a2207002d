package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.call;
import static org.traugw.gateway.cli.Recordings.frames;
import static org.traugw.gateway.cli.Recordings.idle;
import static org.traugw.gateway.cli.Recordings.put;
import static org.traugw.gateway.cli.Recordings.vector;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.text.Names;

/** {@code inspect} on hex frames and raw timeslots. */
class InspectFramesTest {
    @TempDir
    Path folder;

    private Path file(byte[] content) throws IOException {
        return Files.write(folder.resolve("recording"), content);
    }

    private Path file(List<String> lines) throws IOException {
        return Files.write(folder.resolve("recording"), lines);
    }

    private static JsonNode subSlot(Path file) throws IOException {
        return traugw("inspect", "--json", file).json().at("/streams/0/sub_slots/0");
    }

    private static String flip(String frame, int bit) {
        byte[] octets = HexFormat.of().parseHex(frame);
        octets[bit / 8] ^= (byte) (0x80 >> (bit % 8));
        return HexFormat.of().formatHex(octets);
    }

    @ParameterizedTest
    @CsvSource({
        "fr16-up, fr, uplink",
        "fr16-down, fr, downlink",
        "efr16-up, efr, uplink",
        "efr16-down, efr, downlink",
        "amr16-down, amr, unknown",
        "data9600-16-up, data, uplink",
        "data4800-16-down, data, downlink"
    })
    void findsTypeAndDirection(String name, String type, String direction) throws IOException {
        JsonNode subSlot = subSlot(file(frames(name + ".trau", 60)));
        assertThat(subSlot.get("direction").asText()).isEqualTo(direction);
        assertThat(subSlot.at("/counts/type").toString()).isEqualTo("{\"" + type + "\":60}");
        assertThat(subSlot.get("counts").has("error")).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"UPLINK, dtxd=off", "DOWNLINK, ufe=error"})
    void amrShowsItsDirectionByABitThatIsSpareInTheOther(Direction direction, String field) throws IOException {
        TrafficFrame content = new TrafficFrame();
        content.start(Codec.AMR, FrameClass.NO_DATA);
        content.control().setUplinkFrameError(true);
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        new FrameEncoder(Rate.KBIT_16, direction).encode(content, frame);
        assertThat(traugw("inspect", "--frames", file(List.of(frame.toString())))
                        .output())
                .contains(field, "1 frame, " + Names.label(direction));
    }

    @Test
    void statedDirectionWins() {
        assertThat(traugw("inspect", "--direction", "downlink", vector("amr16-down.trau"))
                        .output())
                .contains("609 frames, downlink", "ok (609)");
        assertThat(traugw("inspect", "--direction", "downlink", vector("fr16-up.trau"))
                        .output())
                .contains("bad_control (240)");
    }

    @Test
    void amrModesAndRequestsAreThoseOfThePayloads() throws IOException {
        List<String> rates = List.of("4.75", "5.15", "5.90", "6.70", "7.40", "7.95", "10.2", "12.2");
        List<String> payloads = frames("amr16-up.octet-aligned.hex", 609);
        JsonNode listed = traugw("inspect", "--json", "--frames", vector("amr16-up.trau"))
                .json()
                .get("frames");
        assertThat(listed).hasSize(609);
        for (int i = 0; i < payloads.size(); i++) {
            int header = HexFormat.fromHexDigits(payloads.get(i), 0, 4);
            int type = (header >> 3) & 15;
            if (type < 8) {
                assertThat(listed.get(i).get("mode").asText()).isEqualTo(rates.get(type));
            }
            if (header >> 12 < 8) {
                assertThat(listed.get(i).get("request").asText()).isEqualTo(rates.get(header >> 12));
            }
        }
    }

    @Test
    void countsErrorsByKind() throws IOException {
        List<String> frames = frames("efr16-up.trau", 20);
        frames.set(3, flip(frames.get(3), 48));
        frames.set(6, flip(frames.get(6), 34));
        frames.set(9, "NULL");
        JsonNode subSlot = subSlot(file(frames));
        assertThat(subSlot.at("/counts/error").toString()).isEqualTo("{\"bad_crc\":1,\"bad_sync\":1,\"missing\":1}");
        assertThat(subSlot.get("sync_losses").asInt()).isZero();
    }

    @Test
    void findsEachSubSlotOfATimeslot() throws IOException {
        byte[] timeslot = put(call(), 6, 2001, frames("efr16-down.trau", 30));
        assertThat(traugw("inspect", file(timeslot)).output())
                .containsSubsequence(
                        "timeslot, 1.200 s",
                        "su16-2: 50 frames, uplink",
                        "0.013 to 1.013 s, 50 frames, then idle",
                        "su16-6: 30 frames, downlink",
                        "0.250 to 0.850 s, 30 frames, then idle",
                        "su16-0: constant 01",
                        "su16-4: constant 01");
    }

    @Test
    void aTimeslotOfPrintableOctetsIsNotText() throws IOException {
        byte[] timeslot = put(idle(20_000), 2, 10_000, frames("fr16-up.trau", 50));
        assertThat(subSlot(file(timeslot)).get("frames").asInt()).isEqualTo(50);
    }

    @Test
    void tellsASyncLossFromTheEndOfACall() throws IOException {
        List<String> frames = frames("fr16-up.trau", 40);
        for (int i = 10; i < 15; i++) {
            frames.set(i, "3c".repeat(40));
        }
        JsonNode subSlot = subSlot(file(put(idle(8000), 0, 0, frames)));
        assertThat(subSlot.get("sync_losses").asInt()).isEqualTo(1);
        assertThat(subSlot.at("/counts/error").toString()).isEqualTo("{\"bad_sync\":3}");
        assertThat(subSlot.findValuesAsText("ended_by")).containsExactly("sync_loss", "idle");
        assertThat(subSlot.get("runs").findValuesAsText("frames")).containsExactly("10", "25");
    }

    @Test
    void showsTimeAlignmentOrdersAndMoves() throws IOException {
        List<String> frames = frames("fr16-down.trau", 10);
        // C10 makes the field say 2, and then follow the 16 T bits of 2 x 500 µs.
        frames.set(4, flip(frames.get(4), 26) + "ffff");
        List<String> lines = traugw("inspect", "--frames", file(put(idle(3000), 4, 0, frames)))
                .lines();
        assertThat(lines.get(4)).contains("0.080000 su16-4", "time_alignment=+1000us");
        assertThat(lines.get(5)).contains("0.101000 su16-4", "moved=later moved_us=1000");
    }

    @Test
    void noiseAndTheEndOfAnAlarmAreNotFrames() throws IOException {
        byte[] octets = new byte[80_000];
        new Random(1).nextBytes(octets);
        Arrays.fill(octets, 1000, 2000, (byte) 0);
        Arrays.fill(octets, 2000, 3000, (byte) 0xff);
        Invocation run = traugw("inspect", "--json", "--frames", file(octets));
        assertThat(run.json().required("frames")).isEmpty();
        assertThat(run.err()).contains("no TRAU frames found");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void knowsHexInAnyEncoding(String charset) throws IOException {
        String text = "\ufeff# запись\r\n" + String.join("\r\n", frames("fr16-up.trau", 5));
        assertThat(subSlot(file(text.getBytes(Charset.forName(charset))))
                        .get("frames")
                        .asInt())
                .isEqualTo(5);
    }

    @Test
    void refusesBadInputByName() throws IOException {
        List<String> frames = frames("fr16-up.trau", 3);
        frames.set(2, "00ff");
        assertThat(traugw("inspect", file(frames)).refusal()).contains("recording, line 3: ", "not 2");
        assertThat(traugw("inspect", file(new byte[0])).refusal()).contains("recording: is empty");
        assertThat(traugw("inspect", folder.resolve("absent")).refusal()).contains("absent: no such file");
        assertThat(traugw("inspect", "--direction", "uplnk", "-").refusal()).contains("did you mean 'uplink'");
        assertThat(traugw("inspect", "--timeslots", "0", "-").refusal()).contains("--timeslots");
    }

    @Test
    void readsARealBts() {
        assertThat(traugw("inspect", Outside.captures().resolve("bts-fr-timeslot.bin"))
                        .output())
                .containsSubsequence("su16-2", "uplink", "then idle", "speech_good (888)", "+19000us")
                .containsSubsequence("su16-4", "uplink", "then idle", "speech_good (751)", "+19500us");
    }
}
