package org.traugw.gateway.runtime.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.runtime.CallId;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.runtime.Whereabouts;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;
import org.traugw.gateway.tools.sim.FreePorts;

class JournalTest {
    private static final String CONFIG = Rig.CLEARMODE + "mgcp:\n";
    private static final String FIRST = "ds/e1-1/s-2/su16-0";

    @TempDir
    Path folder;

    private static byte[] sample() throws IOException {
        try (InputStream in = JournalTest.class.getResourceAsStream("/journal/version-1.journal")) {
            return in.readAllBytes();
        }
    }

    private Path file() {
        return folder.resolve("calls.journal");
    }

    private Rig start() throws IOException {
        Rig rig = new Rig(CONFIG);
        rig.resume(folder);
        return rig;
    }

    private List<String> resumedFrom(byte[] journal) throws IOException {
        Files.write(file(), journal);
        try (Rig rig = start()) {
            return rig.gateway.calls().status().stream()
                    .map(Status.CallState::id)
                    .toList();
        }
    }

    @Test
    void aCallResumesOnItsPortAndCanBeReleasedByItsId() throws IOException {
        String created;
        try (Rig rig = start()) {
            String gone = rig.ask(Mgcp.crcx(1, FIRST, Rig.MGW, "3"));
            rig.ask(Mgcp.dlcx(2, FIRST, Mgcp.id(gone)));
            created = rig.ask(Mgcp.crcx(3, FIRST, Rig.MGW, "97\na=rtpmap:97 AMR/8000/1\na=fmtp:97 octet-align=1"));
        }
        try (Rig rig = start()) {
            List<byte[]> mgw = rig.network.listen(Rig.MGW);
            ScriptedBts bts = new ScriptedBts(rig.network);
            for (int i = 0; i < 5; i++) {
                rig.network.inject(Rtp.frame(97, i, "f03c" + "00".repeat(31)).bytes(), Rig.MGW, Mgcp.port(created));
                bts.send(1, Frames.speech(Codec.AMR, i));
            }
            assertThat(mgw).hasSize(5).allMatch(packet -> Rtp.parse(packet).type() == 97 && packet.length == 12 + 33);
            assertThat(bts.last().traffic().frameClass()).isEqualTo(FrameClass.SPEECH_GOOD);
            assertThat(rig.ask(Mgcp.dlcx(4, FIRST, Mgcp.id(created)))).startsWith("250 ");
        }
        assertThat(file()).isEmptyFile();
    }

    @Test
    void amrWbResumesWithItsModeSet() throws IOException {
        String id;
        try (Rig rig = start()) {
            id = Mgcp.id(rig.ask(Mgcp.crcx(1, FIRST, Rig.MGW, "113\na=fmtp:113 mode-set=0,2")));
        }
        try (Rig rig = start()) {
            MediaSpec media = rig.gateway.calls().info(id).spec().media();
            assertThat(media.codec()).isEqualTo(Codec.AMR_WB);
            assertThat(media.options()).isEqualTo(ServiceOptions.DEFAULT.withModeSet(Codec.AMR_WB, ModeSet.of(0, 2)));
        }
    }

    /** Release 0.1.0 skips keys that it does not know, and must then neither send to a held peer nor with our number. */
    @Test
    void whatVersion1HasGainedLeavesTheMeaningOfItsOtherKeys() throws IOException {
        try (Rig rig = start()) {
            String id = Mgcp.id(rig.ask(Mgcp.crcx(1, FIRST, Rig.MGW, Mgcp.AMR)));
            String hold = Mgcp.sdp(9, "96\na=rtpmap:96 AMR/8000").replace("c=IN IP4 127.0.0.1", "c=IN IP4 0.0.0.0");
            rig.ask("MDCX 2 " + FIRST + "@mgw MGCP 1.0\nI: " + id + "\n" + hold);
        }
        assertThat(Files.readAllLines(file()))
                .filteredOn(line -> !line.isEmpty())
                .last()
                .asString()
                .contains("\"version\":1,", "\"payload-type\":96,")
                .contains("\"announced-payload-type\":112", "\"held-mgw\":\"127.0.0.1:5002\"")
                .doesNotContain("\"mgw\"");
    }

    @Test
    void theSampleOfVersion1OpensWhole() throws IOException {
        Files.write(file(), sample());
        try (Rig rig = start()) {
            ServiceOptions options = ServiceOptions.DEFAULT
                    .withModeSet(ModeSet.of(0, 2, 4))
                    .withMaxMode(4)
                    .withHomingFrames(true);
            assertThat(rig.gateway.calls().info("0000000A"))
                    .isEqualTo(new CallInfo(
                            "0000000A",
                            CallInfo.Origin.MGCP,
                            new CallId("1a", true),
                            new CallSpec(
                                    List.of(Endpoint.parse("ds/e1-1/s-2/su8-1")),
                                    new MediaSpec(Codec.AMR, PayloadFormat.OCTET_ALIGNED, 97, options),
                                    FreePorts.at(5002),
                                    ConnectionMode.SENDRECV),
                            FreePorts.at(16004),
                            Instant.parse("2026-12-20T12:00:00Z"),
                            null,
                            Whereabouts.of(Endpoint.parse("ds/e1-1/s-2/su8-1"))));
            assertThat(rig.gateway.calls().status())
                    .extracting(call ->
                            call.endpoints().size() + " " + call.codec() + " " + call.payload() + " " + call.mode())
                    .containsExactly(
                            "1 amr octet-aligned sendrecv", "1 null iuup recvonly", "2 data9600 standard sendrecv");
            assertThat(rig.metric("journal_errors_total")).isZero();
        }
    }

    @Test
    void aJournalThatIsTornAnywhereInItsLastRecordKeepsTheOthers() throws IOException {
        byte[] whole = sample();
        for (int cut = 3; cut < 300; cut += 13) {
            assertThat(resumedFrom(Arrays.copyOf(whole, whole.length - cut))).containsExactly("0000000A", "0000000C");
        }
    }

    @Test
    void aDamagedOctetCostsOneRecordAtMost() throws IOException {
        byte[] whole = sample();
        for (int at = 0; at < whole.length; at += whole[Math.min(at + 1, whole.length - 1)] == '\n' ? 1 : 37) {
            byte[] damaged = whole.clone();
            damaged[at] ^= 0x40;
            assertThat(resumedFrom(damaged)).as("octet %d", at).hasSizeBetween(2, 3);
        }
    }

    @Test
    void oneDamagedOctetOfWhatIsWrittenNeitherLosesACallNorRevivesOne() throws IOException {
        String kept;
        try (Rig rig = start()) {
            String gone = rig.ask(Mgcp.crcx(1, FIRST, Rig.MGW, "3"));
            kept = Mgcp.id(rig.ask(Mgcp.crcx(2, "ds/e1-1/s-2/su16-6", Rig.MGW, "3")));
            rig.ask(Mgcp.dlcx(3, FIRST, Mgcp.id(gone)));
        }
        byte[] whole = Files.readAllBytes(file());
        for (int at = 0; at < whole.length; at += 23) {
            byte[] damaged = whole.clone();
            damaged[at] ^= 0x40;
            assertThat(resumedFrom(damaged)).as("octet %d", at).containsExactly(kept);
        }
    }

    @Test
    void anIuUpCallGoesOnWithThePeersTable() throws IOException {
        try (Rig rig = start()) {
            int port = Mgcp.port(rig.ask(Mgcp.crcx(1, FIRST, Rig.MGW, "96\na=rtpmap:96 VND.3GPP.IUFP/16000")));
            rig.network.inject(
                    Rtp.frame(96, 0, "e000df99160051673c01270000820000001710000100")
                            .bytes(),
                    Rig.MGW,
                    port);
            rig.network.run(1000);
            rig.keepHouse();
        }
        try (Rig rig = start()) {
            List<byte[]> mgw = rig.network.listen(Rig.MGW);
            new ScriptedBts(rig.network).send(20, Frames.amr(FrameClass.SPEECH_GOOD, 7, 7));
            // Data PDUs of RFCI 0, which in a table of ours is not 12.2 kbit/s, and no initialisation.
            assertThat(mgw)
                    .map(packet -> Rtp.parse(packet).payload())
                    .filteredOn(pdu -> !pdu.matches("e.01.*"))
                    .hasSize(20)
                    .allMatch(pdu -> pdu.matches("0.00.{66}"));
        }
    }

    @Test
    void neitherGarbageNorAStaleJournalNorADirectoryInItsPlaceBlocksTheStart() throws IOException {
        assertThat(resumedFrom(new byte[1 << 20])).isEmpty();

        Files.setLastModifiedTime(
                Files.write(file(), sample()), FileTime.from(Instant.now().minusSeconds(301)));
        try (Rig rig = start()) {
            assertThat(rig.gateway.calls().status()).isEmpty();
        }

        Files.delete(file());
        Files.createDirectories(file().resolve("in the way"));
        try (Rig rig = start()) {
            assertThat(rig.ask(Mgcp.crcx(1, FIRST, Rig.MGW, "3"))).startsWith("200 ");
            assertThat(rig.metric("journal_errors_total")).isPositive();
        }
    }

    @Test
    void itStaysShortHoweverManyCallsComeAndGo() throws IOException {
        try (Rig rig = start()) {
            rig.ask(Mgcp.crcx(1, "ds/e1-1/s-2/su16-6", Rig.MGW, "3"));
            for (int i = 2; i < 3000; i++) {
                rig.ask(Mgcp.crcx(i, FIRST, Rig.MGW, "3"));
                assertThat(Files.size(file())).isLessThan(300_000);
            }
        }
        assertThat(resumedFrom(Files.readAllBytes(file()))).hasSize(2);
    }
}
