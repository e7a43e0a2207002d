package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.cut;
import static org.traugw.gateway.cli.Recordings.rtp;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.DataBlock;
import org.traugw.codec.data.Ra1;
import org.traugw.codec.data.Ra1DoublePrime;
import org.traugw.codec.data.Ra2;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.codec.data.RlpFrame;
import org.traugw.codec.data.V110Frame;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.TrauFrame;

/** {@code inspect} on data calls, on either side of the TRAU. */
class InspectDataTest {
    private static final String TEXT = "ATDT 555\r\n\033[2J\"ok\"";
    private static final String ESCAPED = "ATDT 555\\r\\n\\x1b[2J\\\"ok\\\"";

    @TempDir
    Path folder;

    private Path file(byte[] content) throws IOException {
        return Files.write(folder.resolve("recording"), content);
    }

    private static JsonNode only(Path file) throws IOException {
        JsonNode subSlots = traugw("inspect", "--json", "--frames", file).json().at("/streams/0/sub_slots");
        assertThat(subSlots).hasSize(1);
        return subSlots.get(0);
    }

    private static byte[] ones(int count) {
        byte[] octets = new byte[count];
        Arrays.fill(octets, (byte) -1);
        return octets;
    }

    /** Returns bits of the text as a terminal sends it, with ones before and after. */
    private static long line(String text, int from, int count) {
        long bits = 0;
        for (int at = from - 7; at < from - 7 + count; at++) {
            int bit = at < 0 || at / 10 >= text.length() ? 1 : ((0x200 | text.charAt(at / 10) << 1) >> (at % 10)) & 1;
            bits = (bits << 1) | bit;
        }
        return bits;
    }

    /** Returns 40 frames with SA on, SB off and X on, which start within an octet where they can. */
    private static byte[] v110(Ra1 layout, Ra2 position, String text) {
        int width = position.width();
        byte[] octets = ones(41 * 80 / width);
        long[] bits = new long[2];
        for (int i = 0; i < 40; i++) {
            long data = line(text, i * layout.dataBits(), layout.dataBits());
            V110Frame.write(layout.write(data, 0b0001_0001, 15), bits, 0);
            for (int bit = 0; bit < 80; bit++) {
                int at = 80 * i + bit + 3;
                if (bits[bit / 64] << (bit % 64) >= 0) {
                    octets[at / width] &= (byte) ~(0x80 >> (position.offset() + at % width));
                }
            }
        }
        return octets;
    }

    @ParameterizedTest
    @CsvSource({
        "BIT_600, 8, 600",
        "BIT_1200, 8, 1200",
        "BIT_2400, 8, 2400",
        "BIT_4800, 8, 4800",
        "BIT_4800, 16, 9600",
        "BIT_3600, 32, 14400",
        "BIT_4800, 32, 19200",
        "BIT_3600, 64, 28800",
        "BIT_4800, 64, 38400"
    })
    void readsTransparentV110AtEachRate(Ra1 layout, int kbits, int rate) throws IOException {
        JsonNode found = only(file(v110(layout, new Ra2(kbits, 0), TEXT)));
        assertThat(found.get("sub_slot").asText()).isEqualTo("su" + kbits + "-0");
        assertThat(found.get("counts").toString().replace("\"", ""))
                .isEqualTo("{type:{v110:40},class:{data:40},service:{transparent:40},user_rate:{" + rate
                        + ":40},sa:{on:40},sb:{off:40},x:{on:40}}");
        assertThat(found.at("/text/sample").asText()).isEqualTo(ESCAPED);
    }

    @Test
    void takesParityOffAndPrintsTheText() throws IOException {
        StringBuilder even = new StringBuilder();
        TEXT.chars().forEach(c -> even.append((char) (c | (Integer.bitCount(c) & 1) << 7)));
        assertThat(traugw("inspect", "--frames", file(v110(Ra1.BIT_4800, new Ra2(16, 0), even.toString())))
                        .output())
                .contains("18, parity even", '"' + ESCAPED + '"', "e=0111111", "status=00010001")
                .doesNotContain("\033");
    }

    @Test
    void findsSubstreamsInACaptureAndOutlastsALostPacket() throws IOException {
        byte[] octets = v110(Ra1.BIT_4800, new Ra2(8, 0), "first");
        byte[] second = v110(Ra1.BIT_4800, new Ra2(8, 2), "second");
        for (int i = 0; i < octets.length; i++) {
            octets[i] &= second[i];
        }
        List<byte[]> packets = rtp(120, 80, cut(octets, 80));
        packets.set(20, null);
        JsonNode report = traugw(
                        "inspect",
                        "--json",
                        new TestCapture().flow(4002, 10_000, packets).write(folder))
                .json();
        assertThat(report.findValuesAsText("kind")).containsExactly("clearmode");
        assertThat(report.findValuesAsText("sample")).containsExactly("first", "second");
        assertThat(report.findValuesAsText("run_count")).containsExactly("1", "1");
        assertThat(report.findValuesAsText("missing")).containsExactly("2", "2");
    }

    @ParameterizedTest
    @EnumSource
    void readsWholeOctetFormsAndBoundsTheSample(Ra1DoublePrime form) throws IOException {
        byte[] octets = ones(1601);
        for (int i = 0; i < 1600 / form.octets(); i++) {
            form.write(
                    line("0123456789".repeat(50), i * form.dataBits(), form.dataBits()),
                    15,
                    octets,
                    1 + i * form.octets());
        }
        JsonNode found = only(file(octets));
        assertThat(found.at("/counts/user_rate/" + form.userRate()).asInt()).isEqualTo(10);
        assertThat(found.at("/text/characters").asInt()).isEqualTo(500);
        assertThat(found.at("/text/sample").asText()).hasSize(256).startsWith("0123456789");
    }

    private Path record(List<TrafficFrame> frames, boolean aInterface) throws IOException {
        byte[] octets = ones(160 * frames.size());
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < frames.size(); i++) {
            new RateAdaptor(frames.get(i).codec(), 0, Direction.DOWNLINK).write(frames.get(i), octets, 160 * i);
            TrauFrame frame = new TrauFrame(Rate.KBIT_16);
            new FrameEncoder(Rate.KBIT_16, Direction.DOWNLINK).encode(frames.get(i), frame);
            lines.add(frame.toString());
        }
        return aInterface ? file(octets) : Files.write(folder.resolve("recording"), lines);
    }

    @ParameterizedTest
    @CsvSource({
        "DATA_4800, false", "DATA_9600, false", "DATA_14400, false",
        "DATA_4800, true", "DATA_9600, true", "DATA_14400, true"
    })
    void readsRlpAndLeavesOutWhatIsSentAgain(Codec codec, boolean aInterface) throws IOException {
        byte[][] heads = {
            {(byte) 0xf9, 0x1f},
            {1, 0, 2, 'h', 'i', 31},
            {1, 0, 2, 'h', 'i', 31},
            {9, 0, 1, '!', 31},
            {(byte) 0xf8, 0x3d}
        };
        int parts = codec == Codec.DATA_9600 ? 1 : 2;
        List<TrafficFrame> frames = new ArrayList<>();
        for (byte[] head : heads) {
            RlpFrame rlp = RlpFrame.of(Arrays.copyOf(head, codec == Codec.DATA_14400 ? 69 : 27), head[1] == 0x3d);
            for (int part = 0; part < parts; part++) {
                TrafficFrame frame = new TrafficFrame();
                frame.start(codec, FrameClass.DATA);
                if (codec == Codec.DATA_14400) {
                    rlp.half(part, frame);
                } else {
                    for (int i = 0; i < 4 / parts; i++) {
                        frame.bits()[i] = rlp.quarter(2 * part + i);
                    }
                }
                frames.add(frame);
            }
        }
        JsonNode found = only(record(frames, aInterface));
        assertThat(found.at("/counts/service").fieldNames()).toIterable().containsExactly("non_transparent");
        assertThat(found.at("/counts/rlp").toString()).isEqualTo("{\"i+rr\":3,\"null\":1,\"sabm\":1}");
        assertThat(found.at("/counts/fcs/good").asInt()).isEqualTo(5);
        assertThat(found.at("/counts/dtx/on").asInt()).isEqualTo(1);
        assertThat(found.at("/text/sample").asText()).isEqualTo("hi!");
    }

    @ParameterizedTest
    @CsvSource({"true, a_trau", "false, extended_data"})
    void readsTextAt14400ThoughItLooksLikeIdleSpeech(boolean aInterface, String type) throws IOException {
        List<TrafficFrame> frames = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            long[] stream = new long[5];
            for (int word = 0; word < 5; word++) {
                stream[word] = line(TEXT, 288 * (i - 6) + 64 * word, 64);
            }
            frames.add(new TrafficFrame());
            DataBlock.write(stream, 0, i % 3, frames.get(i));
        }
        JsonNode found = only(record(frames, aInterface));
        assertThat(found.at("/counts/type").toString()).isEqualTo("{\"" + type + "\":12}");
        assertThat(found.at("/counts/service").fieldNames()).toIterable().containsExactly("transparent");
        assertThat(found.at("/text/sample").asText()).isEqualTo(ESCAPED);
    }

    @Test
    void findsA14400CallThatStartedBeforeTheRecording() throws IOException {
        List<String> frames = Recordings.frames("data14400-16-up.trau", 20);
        Path file = file(Recordings.put(Recordings.idle(4800), 2, 80, frames));
        JsonNode report = traugw("inspect", "--json", "--frames", file).json();
        assertThat(report.findValuesAsText("hex")).isEqualTo(frames);
        assertThat(report.at("/frames/0/type").asText()).isEqualTo("extended_data");
        assertThat(report.at("/frames/0/time").asDouble()).isEqualTo(0.01);
    }

    @Test
    void synchronousDataIsNotText() throws IOException {
        byte[] octets = new byte[1600];
        new Random(1).nextBytes(octets);
        for (int i = 0; i < octets.length; i++) {
            octets[i] |= 1;
        }
        JsonNode found = only(file(octets));
        assertThat(found.at("/counts/type/v110_56k").asInt()).isEqualTo(10);
        assertThat(found.has("text")).isFalse();
    }
}
