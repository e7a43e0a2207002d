package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.cesopsn;
import static org.traugw.gateway.cli.Recordings.cut;
import static org.traugw.gateway.cli.Recordings.idle;
import static org.traugw.gateway.cli.Recordings.interleave;
import static org.traugw.gateway.testing.HdlcText.FLAG;
import static org.traugw.gateway.testing.HdlcText.framed;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.HdlcText;
import org.traugw.gateway.testing.Outside;

/** {@code inspect} on signalling timeslots. */
class InspectLapdTest {
    private static final String KEY = "c0ffee0123456789";

    /** SABME on OML and RSL, a channel activation with a cipher key, and a poll. */
    private static final List<String> BSC =
            List.of("fa037f", "02037f", "02030000" + "0821010a0301060400010801" + "070902" + KEY, "02030103");

    /** The answers to them. */
    private static final List<String> BTS = List.of("fa0373", "020373", "00030002" + "0822010a080000", "02030103");

    @TempDir
    Path folder;

    /** Returns a line's bits, with flags for so many octets before each frame. */
    private static String line(int pause, List<String> frames) {
        StringBuilder bits = new StringBuilder();
        frames.forEach(frame -> bits.append(FLAG.repeat(pause)).append(framed(frame)));
        return bits.toString();
    }

    /** Writes a line into some bits of each octet of a timeslot, and goes on with flags. */
    private static byte[] put(byte[] timeslot, int width, int offset, String line) {
        String bits = line + FLAG.repeat(timeslot.length);
        int shift = 8 - width - offset;
        for (int i = 0; i < timeslot.length; i++) {
            int value = Integer.parseInt(bits, width * i, width * (i + 1), 2);
            timeslot[i] = (byte) ((timeslot[i] & ~(((1 << width) - 1) << shift)) | (value << shift));
        }
        return timeslot;
    }

    private static byte[] timeslot(String line) {
        return put(new byte[9600], 8, 0, line);
    }

    private Path write(byte[] timeslot) throws IOException {
        return Files.write(folder.resolve("timeslot"), timeslot);
    }

    private static List<String> listed(Path file) throws IOException {
        return traugw("inspect", "--json", "--lapd", file).json().findValuesAsText("hex");
    }

    @Test
    void listsAndCountsTheFrames() throws IOException {
        Invocation run = traugw("inspect", "--lapd", write(timeslot(line(800, BSC))));
        assertThat(run.lines().subList(0, 4))
                .map(line -> line.replaceFirst("^ +(0\\.\\d\\d)\\d+", "$1"))
                .containsExactly(
                        "0.10 su64-0 type=lapd link=oml/1 frame=sabme cr=1 pf=1 hex=fa037f",
                        "0.20 su64-0 type=lapd link=rsl/1 frame=sabme cr=1 pf=1 hex=02037f",
                        "0.30 su64-0 type=lapd link=rsl/1 frame=i cr=1 pf=0 ns=0 nr=0 octets=23 rsl=channel_activation"
                                + " channel=ts2/tch_f hex=" + BSC.get(2),
                        "0.40 su64-0 type=lapd link=rsl/1 frame=rr cr=1 pf=1 nr=1 hex=02030103");
        assertThat(run.output())
                .contains("su64-0: 4 frames, downlink", "rsl/1 (3), oml/1 (1)", "sabme (2), i (1), rr (1)");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void showsNoKeyUnlessLapdIsAskedFor() throws IOException {
        Path file = write(timeslot(line(100, BSC)));
        assertThat(traugw("inspect", "--frames", file).output())
                .contains("rsl=channel_activation")
                .doesNotContain(KEY);
        assertThat(traugw("inspect", "--frames", "--json", file).output()).doesNotContain(KEY);
        assertThat(traugw("inspect", "--frames", "--lapd", file).output()).containsOnlyOnce(KEY);
    }

    @ParameterizedTest
    @CsvSource({"2, 0, su16-0", "2, 4, su16-4", "2, 6, su16-6", "4, 4, su32-4"})
    void findsSignallingBesideACall(int width, int offset, String name) throws IOException {
        Path file = write(put(Recordings.call(), width, offset, "111" + line(100, BTS)));
        assertThat(listed(file)).isEqualTo(BTS);
        assertThat(traugw("inspect", file).output()).contains(name + ": 4 frames, uplink", "su16-2: 50 frames");
    }

    @Test
    void aLoneFrameCountsOnAQuietLineButNotInNoise() throws IOException {
        assertThat(listed(write(timeslot(line(100, BSC.subList(3, 4)))))).containsExactly("02030103");
        byte[] noise = new byte[9600];
        new Random(1).nextBytes(noise);
        String bits = HdlcText.text(noise);
        String chance = bits.substring(0, 20_000)
                + framed("02030103")
                + bits.substring(20_000, 40_000)
                + framed("02030103")
                + bits;
        assertThat(traugw("inspect", write(timeslot(chance))).output()).doesNotContain("lapd");
    }

    /** Flags in the first two bits have the pattern 1011 of V.110 at 48 kbit/s. */
    @ParameterizedTest
    @ValueSource(strings = {"", "1", "11", "111"})
    void anIdleLinkIsNotADataCall(String phase) throws IOException {
        assertThat(traugw("inspect", write(put(Recordings.call(), 2, 0, phase))).output())
                .contains("su16-2: 50 frames")
                .doesNotContain("v110");
    }

    @Test
    void otherHdlcIsNotLapd() throws IOException {
        // The fill-in and status units of SS7, and PPP.
        List<String> frames = List.of("808100", "808100", "ffff0100", "ff03c02101010004", "ff03c02101010004");
        assertThat(traugw("inspect", write(timeslot(line(1, frames)))).output()).doesNotContain("lapd");
    }

    @Test
    void countsBrokenFrames() throws IOException {
        String flipped = framed("02030103").replaceFirst(FLAG + "0100", FLAG + "0000");
        String aborted = FLAG + "00000000".repeat(4) + "1111111";
        Path file = write(timeslot(
                line(10, BSC.subList(0, 1)) + flipped + line(10, BSC.subList(1, 4)) + aborted + framed("ff0300")));
        assertThat(listed(file)).isEqualTo(BSC);
        assertThat(traugw("inspect", file).output()).contains("abort (1), bad_fcs (1), not_lapd (1)");
    }

    @Test
    void findsTheTimeslotsOfAPseudowireWithoutACall() throws IOException {
        byte[][] timeslots = new byte[12][];
        for (int i = 0; i < timeslots.length; i++) {
            timeslots[i] = i == 2 ? timeslot(line(800, BTS)) : idle(9600);
        }
        Path file = new TestCapture()
                .flow(4002, 2000, cesopsn(cut(interleave(timeslots), 192)))
                .write(folder);
        JsonNode report = traugw("inspect", "--json", "--lapd", file).json();
        assertThat(report.findValuesAsText("hex")).isEqualTo(BTS);
        assertThat(report.at("/streams/0/sub_slots/0/timeslot").asInt()).isEqualTo(3);
    }

    @Test
    void aLostPacketCostsOnlyItsFrame() throws IOException {
        List<byte[]> packets = Recordings.rtp(120, 160, cut(timeslot(line(790, BSC)), 160));
        // The third frame lies across this packet's start.
        packets.set(15, null);
        Path file = new TestCapture().flow(4002, 20_000, packets).write(folder);
        assertThat(listed(file)).containsExactly(BSC.get(0), BSC.get(1), BSC.get(3));
        assertThat(traugw("inspect", file).output()).contains("abort (1)");
    }

    private List<String> wireshark(Path capture, String... fields) {
        Path pcap = folder.resolve("lapd.pcap");
        Invocation run = traugw("inspect", "--lapd-pcap", pcap, capture);
        assertThat(run.output()).doesNotContain(KEY);
        assertThat(run.err()).contains("identities and cipher keys", "lapd.use_gsm_sapi_values:TRUE");
        List<String> command = new ArrayList<>(
                List.of("tshark", "-n", "-r", pcap.toString(), "-o", "lapd.use_gsm_sapi_values:TRUE", "-T", "fields"));
        for (String field : fields) {
            command.addAll(List.of("-e", field));
        }
        return Outside.run(command.toArray(String[]::new))
                .lines()
                .map(line -> line.strip().replaceAll("\t+", " "))
                .toList();
    }

    @Test
    void wiresharkDecodesBothDirectionsInOrder() throws IOException {
        Path capture = new TestCapture()
                .flow(4002, 4000, Recordings.octoi(16, timeslot(line(800, BSC))))
                .flow(4004, 4000, Recordings.octoi(16, timeslot(FLAG.repeat(200) + line(800, BTS))))
                .write(folder);
        List<String> packets = wireshark(
                capture,
                "frame.time_epoch",
                "gsmtap.arfcn",
                "gsmtap.ts",
                "gsmtap.uplink",
                "lapd.control.p",
                "lapd.control.f",
                "gsm_abis_rsl.msg_type",
                "gsm_abis_rsl.key",
                "_ws.malformed");
        assertThat(packets)
                .map(packet -> packet.replaceFirst("^(\\d+\\.\\d\\d)\\d+", "$1"))
                .containsExactly(
                        "1700000000.10 1 16 0 1",
                        "1700000000.12 2 16 1 1",
                        "1700000000.20 1 16 0 1",
                        "1700000000.22 2 16 1 1",
                        "1700000000.30 1 16 0 0x21 " + KEY,
                        "1700000000.32 2 16 1 0x22",
                        "1700000000.40 1 16 0 1",
                        "1700000000.42 2 16 1 1");
    }

    @Test
    void wiresharkNamesTheRslMessagesAlike() throws IOException {
        List<String> frames = new ArrayList<>();
        for (int type = 1; type <= 0x34; type++) {
            frames.add("020303" + "08" + HexFormat.of().toHexDigits((byte) type));
        }
        Path file = write(timeslot(line(1, frames)));
        List<String> ours =
                traugw("inspect", "--json", "--lapd", file).json().get("frames").findValuesAsText("rsl");
        List<String> theirs = wireshark(file, "_ws.col.Info");
        assertThat(ours)
                .hasSameSizeAs(theirs)
                .filteredOn(name -> !name.startsWith("0x"))
                .hasSize(40);
        for (int i = 0; i < ours.size(); i++) {
            if (!ours.get(i).startsWith("0x")) {
                assertThat(theirs.get(i))
                        .containsPattern("(?i)"
                                + ours.get(i).replace("nack", "negative ack").replace("_", "\\w* "));
            }
        }
    }

    @Test
    void thePcapReplacesNeitherItsInputNorAFileOnFailure() throws IOException {
        Path file = write(timeslot(line(100, BSC)));
        assertThat(traugw("inspect", "--lapd-pcap", file, file).refusal()).contains("this is the input");
        assertThat(traugw("inspect", "--lapd-pcap", "-", file).refusal()).contains("name a file");
        assertThat(traugw("inspect", "--lapd-pcap", file, folder.resolve("missing"))
                        .refusal())
                .contains("no such file");
        assertThat(listed(file)).isEqualTo(BSC);
        assertThat(traugw("inspect", "--lapd-pcap", folder.resolve("out"), write(Recordings.call()))
                        .err())
                .contains("no LAPD frames found");
    }
}
