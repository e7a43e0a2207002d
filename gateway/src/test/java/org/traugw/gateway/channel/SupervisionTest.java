package org.traugw.gateway.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.ScriptedBts.IDLE;
import static org.traugw.gateway.testing.ScriptedBts.flip;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.OamFrame;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

/** GSM 08.60 4.2 to 4.4 and 4.8 to 4.10, seen from the BTS. */
class SupervisionTest {
    private final Rig rig = new Rig(Rig.CLEARMODE + Rig.call(""));
    private final ScriptedBts bts = new ScriptedBts(rig.network);
    private final List<byte[]> mgw = rig.network.listen(Rig.MGW);

    @AfterEach
    void close() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({"FR, 11100", "EFR, 11010", "AMR, 00110", "DATA_4800, 101100", "DATA_9600, 101101"})
    void aSubSlotWithNoCallAnswersEveryFrameWithAValidOneOfItsType(Codec codec, String controlBits) {
        try (Rig bare = new Rig(Rig.CLEARMODE)) {
            ScriptedBts alone = new ScriptedBts(bare.network);
            alone.send(IDLE.repeat(3));
            assertThat(alone.downlinkBits()).matches("1{960}");

            alone.send(Frames.speech(codec, 0, 100));

            assertThat(alone.downlink()).hasSize(100).allSatisfy(frame -> {
                assertThat(frame.c(1, controlBits.length())).isEqualTo(controlBits);
                assertThat(frame.integrity()).isEqualTo(Integrity.INTACT);
            });
        }
    }

    @Test
    void aChangeOfFrameTypeIsFollowedWithoutLosingAFrame() {
        List<TrafficFrame> frames = Stream.of(Codec.FR, Codec.EFR, Codec.AMR, Codec.EFR)
                .flatMap(codec -> Frames.speech(codec, 0, 10).stream())
                .toList();

        bts.send(frames);

        List<Rtp> packets = mgw.stream().map(Rtp::parse).toList();
        assertThat(packets).hasSize(40);
        for (int i = 0; i < 40; i++) {
            assertThat(packets.get(i).type())
                    .isEqualTo(List.of(3, 110, 112, 110).get(i / 10));
            assertThat(packets.get(i).payload().substring(1))
                    .isEqualTo(Frames.payload(frames.get(i)).substring(1));
            assertThat(packets.get(i).timestamp() - packets.get(0).timestamp()).isEqualTo(160 * i);
            assertThat(bts.downlink().get(i).traffic().codec())
                    .isEqualTo(frames.get(i).codec());
        }
        assertThat(rig.events("modified")).isEqualTo(3);
    }

    @Test
    void aTypeThatIsOneBitAwayIsFollowedAtItsSecondFrame() {
        bts.send(Frames.speech(Codec.AMR, 0, 4));
        bts.send(Frames.speech(Codec.FR, 4, 7));

        assertThat(mgw).map(packet -> Rtp.parse(packet).type()).containsExactly(112, 112, 112, 112, 3, 3);
        assertThat(bts.downlink())
                .map(frame -> frame.c(1, 5))
                .containsExactly("00110", "00110", "00110", "00110", "00110", "11100", "11100");
        assertThat(rig.metric("dropped_frames_total", "uplink", "other_codec")).isOne();
        assertThat(rig.metric("frame_errors_total")).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "FR, IDLE",
        "FR, SPEECH_GOOD",
        "EFR, IDLE",
        "EFR, SPEECH_GOOD",
        "HR, SPEECH_GOOD",
        "AMR, SPEECH_GOOD",
        "DATA_4800, DATA",
        "DATA_9600, DATA",
        "DATA_4800_HR, DATA",
        "DATA_14400, DATA_SYNC"
    })
    void oneWrongBitInC1ToC6NeitherChangesNorReleasesTheService(Codec codec, FrameClass frameClass) {
        TrafficFrame frame = Frames.speech(codec, 0);
        frame.setFrameClass(frameClass == FrameClass.IDLE ? FrameClass.SPEECH_GOOD : frameClass);
        bts.send(2, frame);
        frame.setFrameClass(frameClass);
        for (int bit = 17; bit < 23; bit++) {
            bts.send(flip(bts.encode(frame), bit));
            bts.send(2, frame);
        }

        assertThat(rig.events("allocated")).isOne();
        assertThat(rig.events("modified") + rig.events("released")).isZero();
    }

    @Test
    void halfRateAt16KbitsReportsLostSyncByUfeAndHasNoUrgentAlarm() {
        bts.send(Frames.speech(Codec.HR, 0, 10));

        bts.send(noise(100));

        assertThat(bts.downlink()).hasSize(110);
        assertThat(bts.last().c(12, 12)).isEqualTo("0");
        assertThat(rig.events("urgent_alarm")).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"01", "10", "11", "00"})
    void theIdlePatternReleasesTheChannelWhenTsyncExpires(String pattern) {
        bts.send(Frames.speech(Codec.FR, 0, 10));

        bts.send(pattern.repeat(160 * 60));

        assertThat(bts.downlink()).hasSizeBetween(60, 63);
        assertThat(bts.downlinkBits()).endsWith("1".repeat(320 * 6));
        assertThat(rig.events("released")).isOne();
        assertThat(rig.events("urgent_alarm") + rig.metric("frame_errors_total"))
                .isZero();
    }

    @Test
    void aLoopedDownlinkFrameReleasesTheChannelAtOnce() {
        bts.send(Frames.speech(Codec.FR, 0, 5));

        bts.send(bts.last().bits() + "1111");

        assertThat(bts.downlinkBits()).endsWith("1".repeat(320));
        assertThat(mgw).hasSize(5);
        assertThat(rig.events("released")).isOne();
    }

    @Test
    void lostSyncRaisesTheUrgentAlarmAfterASecondUntilFramesReturn() {
        bts.send(Frames.speech(Codec.FR, 0, 10));

        bts.send(noise(51));
        assertThat(bts.downlink()).hasSize(61);
        bts.send(noise(10));
        assertThat(bts.downlinkBits()).endsWith("0".repeat(320 * 8));
        assertThat(rig.events("urgent_alarm")).isOne();

        bts.send(Frames.speech(Codec.FR, 10, 13));
        assertThat(bts.downlinkBits()).matches(".*(0{16}111100.{298}){3}");
        assertThat(mgw).hasSize(13);
    }

    @ParameterizedTest
    @CsvSource({"2, 0", "3, 1"})
    void syncIsLostOnlyAtTheThirdBadFrame(int bad, int losses) {
        bts.send(Frames.speech(Codec.EFR, 0, 5));
        Frames.speech(Codec.EFR, 5, 5 + bad).forEach(frame -> bts.send(flip(bts.encode(frame), 160)));
        bts.send(Frames.speech(Codec.EFR, 10, 15));

        assertThat(rig.events("sync_lost")).isEqualTo(losses);
        assertThat(rig.metric("frame_errors_total", "sync")).isEqualTo(bad);
        assertThat(mgw).hasSize(10);
    }

    @ParameterizedTest
    @CsvSource({
        "EFR, 12, 48, sync", "EFR, 12, 40, crc", "EFR, 12, 20, control_bits",
        "AMR, 13, 48, sync", "AMR, 13, 50, crc", "AMR, 13, 19, crc"
    })
    void aDamagedFrameIsDroppedAndReportedInTheNextDownlinkFrame(Codec codec, int ufe, int bit, String reason) {
        bts.send(Frames.speech(codec, 0, 3));
        bts.send(flip(bts.encode(Frames.speech(codec, 3)), bit));
        bts.send(Frames.speech(codec, 4, 6));

        assertThat(bts.downlink()).map(frame -> frame.c(ufe, ufe)).containsExactly("1", "1", "1", "0", "1", "1");
        assertThat(mgw).hasSize(5);
        assertThat(rig.metric("frame_errors_total", reason)).isOne();
    }

    @Test
    void aBadRadioFrameIsNoUplinkFrameErrorAndItsOldSidBitsStayHere() {
        TrafficFrame sid = Frames.sid(Codec.EFR);
        bts.send(1, sid);
        sid.setFrameClass(FrameClass.SPEECH_BAD);
        bts.send(3, sid);

        assertThat(bts.downlink()).hasSize(4).allMatch(frame -> frame.c(12, 12).equals("1"));
        assertThat(mgw).hasSize(1);
        assertThat(rig.metric("radio_frames_total", "bad")).isEqualTo(3);
    }

    @Test
    void oamAndConfigurationFramesKeepSyncAndAreNeverSpeech() {
        TrauFrame oam = new TrauFrame(Rate.KBIT_16);
        OamFrame.encode(new byte[OamFrame.OCTETS], Direction.UPLINK, oam);
        String configuration = "0".repeat(16) + "111110" + "1".repeat(298);

        bts.send(Frames.speech(Codec.AMR, 0, 3));
        bts.send(configuration);
        bts.send(Frames.speech(Codec.AMR, 3, 6));
        bts.send(ScriptedBts.bits(oam));
        bts.send(Frames.speech(Codec.AMR, 6, 9));

        assertThat(mgw).hasSize(9);
        assertThat(bts.downlink()).hasSize(11).allSatisfy(frame -> {
            assertThat(frame.type()).isEqualTo(FrameType.AMR);
            assertThat(frame.c(13, 13)).isEqualTo("1");
        });
        assertThat(rig.events("tfo_configuration")).isOne();
        assertThat(rig.events("oam_received")).isOne();
    }

    private static String noise(int frames) {
        return new Random(frames)
                .ints(320L * frames, 0, 2)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining());
    }
}
