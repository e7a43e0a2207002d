package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.bit;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.speechBits;
import static org.traugw.codec.BitStrings.traffic;
import static org.traugw.codec.Codec.EFR;
import static org.traugw.codec.Codec.FR;
import static org.traugw.codec.Direction.DOWNLINK;
import static org.traugw.codec.Direction.UPLINK;
import static org.traugw.codec.FrameClass.IDLE;
import static org.traugw.codec.FrameClass.SPEECH_GOOD;
import static org.traugw.codec.frame.Integrity.INTACT;
import static org.traugw.codec.frame.StandardFrames.crc;
import static org.traugw.codec.frame.StandardFrames.efr;
import static org.traugw.codec.frame.StandardFrames.encode;
import static org.traugw.codec.frame.StandardFrames.fr;
import static org.traugw.codec.frame.StandardFrames.speech;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.StandardFrames.Draft;

/** FR, EFR and idle speech frames. Control bits are written out from C1 to C21, as in GSM 08.60 3.5.1.1.1. */
class SpeechFramingTest {
    private final Random random = new Random(3511);

    private static Draft draft(Codec codec, String control, String speech) {
        return codec == FR ? fr(control, speech) : efr(control, speech);
    }

    @ParameterizedTest
    @CsvSource({"1, 100", "00, 111", "1011, 111"})
    void theReferenceDivisionGivesTheKnownRemainders(String covered, String parity) {
        assertThat(crc(covered)).isEqualTo(parity);
    }

    @ParameterizedTest
    @CsvSource({"SPEECH_GOOD, 0 00", "SID_INVALID, 0 01", "SID_UPDATE, 0 10", "SPEECH_BAD, 1 00", "SID_BAD, 1 01"})
    void uplinkFramesMatchTheStandardBothWays(FrameClass frameClass, String bfiAndSid) {
        for (Codec codec : List.of(FR, EFR)) {
            for (int timing = 0; timing < 64; timing++) {
                boolean taf = random.nextBoolean();
                boolean dtxd = random.nextBoolean();
                String speech = noise(random, speechBits(codec));
                String control = (codec == FR ? "00010" : "11010") + binary(timing, 6) + bfiAndSid + bit(taf) + "1"
                        + bit(dtxd) + "1111";
                TrafficFrame in = traffic(codec, frameClass, speech);
                in.control().setTimeAlignment(timing);
                in.control().setTaf(taf);
                in.control().setDtxd(dtxd);
                assertBothWays(UPLINK, in, speech, draft(codec, control, speech));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "FR, SPEECH_GOOD, false, 11100, 1 111 1",
        "FR, SID_UPDATE, false, 11100, 1 111 0",
        "EFR, SPEECH_GOOD, false, 11010, 1 111 1",
        "EFR, SPEECH_GOOD, true, 11010, 0 111 1",
        "EFR, SID_UPDATE, true, 11010, 0 111 0"
    })
    void downlinkFramesMatchTheStandardBothWays(
            Codec codec, FrameClass frameClass, boolean error, String type, String c12ToC16) {
        for (int timing = 0; timing < 64; timing++) {
            String speech = noise(random, speechBits(codec));
            TrafficFrame in = traffic(codec, frameClass, speech);
            in.control().setTimeAlignment(timing);
            in.control().setUplinkFrameError(error);
            assertBothWays(DOWNLINK, in, speech, draft(codec, type + binary(timing, 6) + c12ToC16 + "1 1111", speech));
        }
    }

    @Test
    void idleSpeechFramesMatchTheStandardBothWays() {
        TrafficFrame down = traffic(FR, IDLE, "");
        down.control().setTimeAlignment(39);
        assertBothWays(DOWNLINK, down, "", speech("01110 100111 1 111 0 1 1111"));

        TrafficFrame up = traffic(FR, IDLE, "");
        up.control().setTimeAlignment(62);
        up.control().setDtxd(true);
        assertBothWays(UPLINK, up, "", speech("10000 111110 1 00 0 1 1 1111"));
    }

    @Test
    void anIdleSpeechFrameKeepsAnEfrCallEfr() {
        Receiver receiver = new Receiver(DOWNLINK);
        receiver.take(efr("11010", noise(random, 244)));
        receiver.take(speech("01110 000000 0"));
        assertThat(receiver.out.codec()).isEqualTo(EFR);
        assertThat(receiver.out.frameClass()).isEqualTo(IDLE);
        assertThat(receiver.out.control().uplinkFrameError()).isTrue();
    }

    @Test
    void downlinkFrHasNoUplinkFrameErrorBit() {
        TrafficFrame in = traffic(FR, SPEECH_GOOD, "");
        in.control().setUplinkFrameError(true);
        assertThat(encode(DOWNLINK, in).charAt(speech("").placeOfC(12))).isEqualTo('1');
    }

    @ParameterizedTest
    @EnumSource(names = {"SPEECH_BAD", "SID_BAD", "NO_DATA"})
    void aBadFrameGoesDownlinkAsAnIdleSpeechFrame(FrameClass frameClass) {
        assertThat(encode(DOWNLINK, traffic(EFR, frameClass, "")))
                .isEqualTo(speech("01110 000000 1 111 0").bits());
    }

    @ParameterizedTest
    @CsvSource({"1 10, INTACT, SID_BAD", "0 11, BAD_CONTROL, NO_DATA", "1 11, BAD_CONTROL, NO_DATA"})
    void theOtherUplinkFlagsAreBadOrUndefined(String bfiAndSid, Integrity integrity, FrameClass frameClass) {
        Receiver receiver = new Receiver(UPLINK);
        assertThat(receiver.take(speech("00010 000001" + bfiAndSid))).isEqualTo(integrity);
        assertThat(receiver.out.frameClass()).isEqualTo(frameClass);
        assertThat(receiver.out.control().valid()).isEqualTo(integrity == INTACT);
    }

    /** An x is a spare bit. C22 to C25 stand for T1 to T4, which the next frame's zeros replace in an advance. */
    @ParameterizedTest
    @CsvSource({
        "FR, UPLINK, 00010 000000 0 00 0 x 0 xxxx xxxx",
        "EFR, UPLINK, 11010 000000 0 00 0 x 0 xxxx xxxx",
        "FR, DOWNLINK, 11100 000000 xxxx 1 x xxxx xxxx",
        "EFR, DOWNLINK, 11010 000000 1xxx 1 x xxxx xxxx"
    })
    void spareBitsNeverRejectAFrame(Codec codec, Direction direction, String control) {
        Receiver receiver = new Receiver(direction);
        for (int i = 0; i < 100; i++) {
            String speech = noise(random, speechBits(codec));
            Draft draft = draft(codec, Pattern.compile("x").matcher(control).replaceAll(x -> noise(random, 1)), speech);
            assertThat(receiver.take(codec == EFR ? draft.d(1, noise(random, 1)) : draft))
                    .isEqualTo(INTACT);
            assertThat(receiver.out.frameClass()).isEqualTo(SPEECH_GOOD);
            assertThat(receiver.out.control().uplinkFrameError()).isFalse();
            assertThat(BitStrings.of(receiver.out, speech.length())).isEqualTo(speech);
        }
    }

    private static void assertBothWays(Direction direction, TrafficFrame in, String speech, Draft expected) {
        assertThat(encode(direction, in)).isEqualTo(expected.bits());
        Receiver receiver = new Receiver(direction);
        assertThat(receiver.take(expected)).isEqualTo(INTACT);
        receiver.assertGave(in, speech);
    }
}
