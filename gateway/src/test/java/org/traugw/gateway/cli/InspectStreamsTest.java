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
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.testing.Outside;

/** {@code inspect} on each kind of stream in a capture. */
class InspectStreamsTest {
    @TempDir
    Path folder;

    private JsonNode inspect(int periodMicros, List<byte[]> packets) throws IOException {
        Path file = new TestCapture().flow(4002, periodMicros, packets).write(folder);
        return traugw("inspect", "--json", "--frames", file).json();
    }

    private static List<byte[]> packets(String kind) throws IOException {
        return switch (kind) {
            case "clearmode" -> rtp(120, 40, cut(call(), 40));
            case "trau-rtp" ->
                rtp(96, 160, cut(HexFormat.of().parseHex(String.join("", frames("fr16-up.trau", 50))), 40));
            case "cesopsn" -> Recordings.cesopsn(cut(Recordings.interleave(idle(9600), call()), 32));
            default -> Recordings.octoi(5, call());
        };
    }

    @ParameterizedTest
    @CsvSource({"clearmode, 5000", "trau-rtp, 20000", "cesopsn, 2000", "octoi, 4000"})
    void undoesReorderingAndDuplicates(String kind, int period) throws IOException {
        List<byte[]> packets = packets(kind);
        Collections.swap(packets, 0, 1);
        Collections.swap(packets, 19, 20);
        Collections.swap(packets, 42, 43);
        packets.add(47, packets.get(45));
        packets.add(5, packets.get(4));
        JsonNode report = inspect(period, packets);
        assertThat(report.findValuesAsText("kind")).containsExactly(kind);
        assertThat(report.findValuesAsText("hex")).isEqualTo(frames("fr16-up.trau", 50));
        assertThat(report.findValue("reordered").asInt()).isEqualTo(3);
        assertThat(report.findValue("duplicates").asInt()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "clearmode, 5000, lost, 1",
        "trau-rtp, 20000, lost, 1",
        "cesopsn, 2000, lost, 1",
        "octoi, 4000, lost_e1_frames, 32"
    })
    void aLostPacketCostsOnlyItsFrame(String kind, int period, String key, int lost) throws IOException {
        List<byte[]> packets = packets(kind);
        packets.set(200_000 / period, null);
        JsonNode stream = inspect(period, packets).at("/streams/0");
        assertThat(stream.get("transport").get(key).asInt()).isEqualTo(lost);
        assertThat(stream.at("/sub_slots/0/frames").asInt()).isEqualTo(49);
        assertThat(stream.at("/sub_slots/0/run_count").asInt()).isEqualTo(1);
        assertThat(stream.at("/sub_slots/0/counts/error").toString()).isEqualTo("{\"missing\":1}");
    }

    @ParameterizedTest
    @CsvSource({"clearmode, 5000", "cesopsn, 2000", "octoi, 4000"})
    void followsASenderThatStartsAnew(String kind, int period) throws IOException {
        List<byte[]> packets = packets(kind);
        packets.addAll(packets(kind));
        JsonNode stream = inspect(period, packets).at("/streams/0");
        assertThat(stream.at("/transport/restarts").asInt()).isEqualTo(1);
        assertThat(stream.at("/sub_slots/0/runs").findValuesAsText("start")).containsExactly("0.0125", "1.2125");
    }

    @ParameterizedTest
    @CsvSource({"1, 64, false", "1, 160, true", "3, 8, false", "4, 16, true", "31, 8, false"})
    void countsCesopsnTimeslotsByFrameSync(int count, int framesInPacket, boolean withRtp) throws IOException {
        byte[][] timeslots = new byte[count][];
        Arrays.fill(timeslots, idle(64_000));
        timeslots[count - 1] = put(idle(64_000), 4, 48_000, frames("efr16-up.trau", 50));
        List<byte[]> packets = Recordings.cesopsn(cut(Recordings.interleave(timeslots), count * framesInPacket));
        // Replayed at a pace that tells nothing.
        JsonNode report = inspect(10, withRtp ? rtp(97, framesInPacket, packets) : packets);
        assertThat(report.findValue("timeslots").asInt()).isEqualTo(count);
        assertThat(report.findValue("rtp_header").asBoolean()).isEqualTo(withRtp);
        assertThat(report.at("/streams/0/sub_slots/0/timeslot").asInt()).isEqualTo(count);
        assertThat(report.findValuesAsText("hex")).isEqualTo(frames("efr16-up.trau", 50));
    }

    @Test
    void countsIdleCesopsnTimeslotsByTimingOrAsTold() throws IOException {
        Path file = new TestCapture()
                .flow(4002, 1000, Recordings.cesopsn(cut(idle(4800), 24)))
                .write(folder);
        assertThat(traugw("inspect", file).output()).contains("timeslots 3,", "from timing", "s-3: constant 0x55");
        assertThat(traugw("inspect", "--timeslots", 4, file).output()).contains("timeslots 4,", "from option");
        assertThat(traugw("inspect", "--timeslots", 5, file).err()).contains("--timeslots 5 does not divide");
    }

    @Test
    void aPseudowirePacketWithTheLBitIsVoid() throws IOException {
        List<byte[]> packets = packets("cesopsn");
        byte[] sent = packets.get(100);
        packets.set(100, new byte[] {8, 4, sent[2], sent[3]});
        JsonNode stream = inspect(2000, packets).at("/streams/0");
        assertThat(stream.at("/transport/l_bit").asInt()).isEqualTo(1);
        assertThat(stream.at("/sub_slots/0/counts/error").toString()).isEqualTo("{\"missing\":1}");
    }

    @Test
    void listsOtherRtpAndCountsTheRest() throws IOException {
        List<byte[]> speech = rtp(8, 160, cut(idle(8000), 160));
        speech.set(30, null);
        Path file = new TestCapture()
                .flow(5000, 20_000, speech)
                .flow(2427, 20_000, Collections.nCopies(20, "200 1 OK\r\n".getBytes(StandardCharsets.US_ASCII)))
                .write(folder);
        assertThat(traugw("inspect", file).output())
                .contains("69 packets, 1 stream (in none: 20 UDP", "#1 rtp 192.0.2.1:5000 > 192.0.2.2:4000")
                .contains("packets 49, lost 1, payload types 8");
    }

    @Test
    void strayFlowsDoNotCrowdOutATunnel() throws IOException {
        TestCapture capture = new TestCapture().flow(4002, 5000, packets("clearmode"));
        for (int port = 10_000; port < 40_000; port++) {
            capture.flow(port, 30 * (port - 9_999), Arrays.asList(null, new byte[20]));
        }
        assertThat(traugw("inspect", capture.write(folder)).output()).contains("1 stream", "su16-2: 50 frames");
    }

    @Test
    void warnsOfMoreStreamsThanItFollows() throws IOException {
        TestCapture capture = new TestCapture();
        for (int port = 10_000; port < 11_100; port++) {
            capture.flow(port, 20_000, rtp(3, 160, cut(idle(99), 33)));
        }
        Invocation run = traugw("inspect", capture.write(folder));
        assertThat(run.output()).contains("1024 streams");
        assertThat(run.err()).contains("only the first 1024 streams");
    }

    @Test
    void readsARealOctoiSession() {
        assertThat(traugw("inspect", Outside.captures().resolve("octoi-session.pcap"))
                        .output())
                .contains("6006 packets, 2 streams", "account site1", "s-1: constant 0x7e")
                .contains("s-2/su16-2: 592 frames, uplink", "s-2/su16-4: 466 frames, uplink");
    }
}
