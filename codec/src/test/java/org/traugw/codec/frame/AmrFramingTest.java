package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.bit;
import static org.traugw.codec.BitStrings.flip;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.table;
import static org.traugw.codec.BitStrings.traffic;
import static org.traugw.codec.BitStrings.with;
import static org.traugw.codec.Codec.FR;
import static org.traugw.codec.Direction.DOWNLINK;
import static org.traugw.codec.Direction.UPLINK;
import static org.traugw.codec.FrameClass.NO_DATA;
import static org.traugw.codec.FrameClass.SPEECH_GOOD;
import static org.traugw.codec.frame.Integrity.BAD_CONTROL;
import static org.traugw.codec.frame.Integrity.BAD_CRC;
import static org.traugw.codec.frame.Integrity.INTACT;
import static org.traugw.codec.frame.Integrity.UNKNOWN_MODE;
import static org.traugw.codec.frame.StandardFrames.NO_SPEECH_TABLE;
import static org.traugw.codec.frame.StandardFrames.amrSpeech;
import static org.traugw.codec.frame.StandardFrames.encode;
import static org.traugw.codec.frame.StandardFrames.noSpeech;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Amr;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.StandardFrames.Draft;

/** AMR frames (GSM 08.60 3.5.1.2). */
class AmrFramingTest {
    private final Random random = new Random(3512);

    /** Gives a frame random control fields, and returns them as C1 to C20. */
    private String signal(TrafficFrame frame, Direction direction, boolean rif) {
        Control control = frame.control();
        control.setTimeAlignment(random.nextInt(64));
        control.setTfoMessage(random.nextInt(32));
        boolean up = direction == UPLINK;
        control.setUplinkFrameError(!up && random.nextBoolean());
        control.setDtxd(up && random.nextBoolean());
        control.setTfoEnabled(up && random.nextBoolean());
        return "00110" + binary(control.timeAlignment(), 6) + bit(rif) + bit(!control.uplinkFrameError())
                + binary(control.tfoMessage(), 5) + (up ? bit(control.dtxd()) + bit(control.tfoEnabled()) : "11");
    }

    @ParameterizedTest
    @CsvSource({"SPEECH_GOOD, 11", "SPEECH_DEGRADED, 10", "SPEECH_BAD, 01"})
    void speechOfEveryModeAndRequestMatchesTheStandardBothWays(FrameClass frameClass, String classification) {
        for (Direction direction : Direction.values()) {
            FrameEncoder encoder = new FrameEncoder(Rate.KBIT_16, direction);
            Receiver receiver = new Receiver(direction);
            int lastRequest = Amr.UNKNOWN;
            for (int i = 0; i < 128; i++) {
                boolean rif = i % 2 == 1;
                int mode = i / 2 % 8;
                int request = rif ? i / 16 : lastRequest;
                String speech = noise(random, table("amr_order_" + mode).length);
                TrafficFrame in = BitStrings.amr(frameClass, mode, request, speech);
                String control = signal(in, direction, rif) + classification + binary(rif ? request : mode, 3);
                String expected = StandardFrames.amr(control, mode, speech).bits();

                assertThat(encode(encoder, in)).isEqualTo(expected);
                assertThat(receiver.take(expected)).isEqualTo(INTACT);
                receiver.assertGave(in, speech);
                lastRequest = request;
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"SID_FIRST, 111, 0", "ONSET, 110, 0", "SID_UPDATE, 101, 35", "SID_BAD, 100, 35", "NO_DATA, 000, 0"})
    void noSpeechFramesMatchTheStandardBothWays(FrameClass frameClass, String code, int noiseBits) {
        for (Direction direction : Direction.values()) {
            FrameEncoder encoder = new FrameEncoder(Rate.KBIT_16, direction);
            Receiver receiver = new Receiver(direction);
            for (int i = 0; i < 64; i++) {
                String parameters = noise(random, noiseBits);
                TrafficFrame in = BitStrings.amr(frameClass, i / 8, i % 8, parameters);
                int pabAndTae = random.nextInt(8);
                in.control().setPhaseAlignment(pabAndTae >= 4);
                in.control().setTimeAlignmentExtension(pabAndTae % 4);
                String expected = StandardFrames.amr(signal(in, direction, i % 2 == 1) + "00 000")
                        .d(32, code + binary(i / 8, 3) + binary(i % 8, 3) + binary(pabAndTae, 3))
                        .d(58, parameters)
                        .fill(NO_SPEECH_TABLE, "")
                        .bits();

                assertThat(encode(encoder, in)).isEqualTo(expected);
                assertThat(receiver.take(expected)).isEqualTo(INTACT);
                receiver.assertGave(in, parameters);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"001", "010", "011"})
    void aSpareNoSpeechClassIsAnErrorAndHandsNothingOn(String code) {
        Receiver receiver = new Receiver(UPLINK);
        assertThat(receiver.take(noSpeech(false, code, 2, 2))).isEqualTo(BAD_CONTROL);
        assertThat(receiver.out.control().valid()).isFalse();
        assertThat(receiver.take(amrSpeech(true, 2, 2, random))).isEqualTo(UNKNOWN_MODE);
    }

    @Test
    void afterALostIndicationTheLastModeIsTriedAndTheRequestIsUnknown() {
        Receiver receiver = new Receiver(UPLINK);
        receiver.take(amrSpeech(false, 4, 5, random));
        receiver.decoder.miss(receiver.out);
        assertThat(receiver.take(amrSpeech(true, 4, 5, random))).isEqualTo(INTACT);
        assertThat(receiver.out.mode()).isEqualTo(4);
        receiver.decoder.miss(receiver.out);
        assertThat(receiver.take(amrSpeech(true, 7, 5, random))).isEqualTo(UNKNOWN_MODE);
        assertThat(receiver.out.frameClass()).isEqualTo(NO_DATA);
        receiver.decoder.miss(receiver.out);

        receiver.take(amrSpeech(false, 4, 5, random));
        assertThat(receiver.out.request()).isEqualTo(Amr.UNKNOWN);

        receiver.take(noSpeech(false, "110", 2, 6));
        assertThat(receiver.take(amrSpeech(true, 2, 5, random))).isEqualTo(INTACT);
        assertThat(receiver.take(amrSpeech(true, 4, 5, random))).isEqualTo(UNKNOWN_MODE);
    }

    @ParameterizedTest
    @CsvSource({"93, NO_DATA, false", "146, SPEECH_BAD, true", "202, SPEECH_BAD, true", "256, SPEECH_BAD, true"})
    void onlyTheFirstCrcTakesTheControlBitsWithIt(int dBit, FrameClass frameClass, boolean controlValid) {
        Receiver receiver = new Receiver(UPLINK);
        Draft draft = amrSpeech(false, 7, 7, random);
        assertThat(receiver.take(flip(draft.bits(), draft.placeOfD(dBit)))).isEqualTo(BAD_CRC);
        assertThat(receiver.out.frameClass()).isEqualTo(frameClass);
        assertThat(receiver.out.control().valid()).isEqualTo(controlValid);
    }

    @ParameterizedTest
    @EnumSource
    void spareAndTfoBitsNeverRejectAFrame(Direction direction) {
        Receiver receiver = new Receiver(direction);
        for (int i = 0; i < 960; i++) {
            int mode = i / 120;
            boolean rif = i % 2 == 1;
            boolean pause = i % 5 == 4;
            Draft draft = pause
                    ? noSpeech(rif, "000", mode, 7).scrambleSpare(1, 31, random).scrambleSpare(44, 256, random)
                    : amrSpeech(rif, mode, 7, random).scrambleSpare(1, 256, random);
            draft = direction == UPLINK ? draft.c(13, noise(random, 1)) : draft.c(19, noise(random, 2));
            assertThat(receiver.take(with(draft.bits(), 316, noise(random, 4)))).isEqualTo(INTACT);
            assertThat(receiver.out.frameClass()).isEqualTo(pause ? NO_DATA : SPEECH_GOOD);
        }
    }

    /** A digit is speech in that mode, n is No_Data, f is an FR frame, and ! orders a phase alignment. */
    @ParameterizedTest
    @CsvSource({
        "777777, 010101",
        "772222, 010101",
        "722222, 001010",
        "7n2222, 010101",
        "n22222, 001010",
        "7!7777, 00101",
        "77!7777, 010010",
        "n!nnnn, 00101",
        "7f7777, 00101"
    })
    void theRifAlternatesExceptToIndicateAModeOrToInvertThePhase(String script, String expected) {
        FrameEncoder encoder = new FrameEncoder(Rate.KBIT_16, DOWNLINK);
        Receiver receiver = new Receiver(DOWNLINK);
        StringBuilder rifs = new StringBuilder();
        for (int i = 0; i < script.length(); i++) {
            char step = script.charAt(i);
            if (step == '!') {
                encoder.invertPhase();
            } else if (step == 'f') {
                receiver.take(encode(encoder, traffic(FR, SPEECH_GOOD, noise(random, 260))));
            } else {
                TrafficFrame in = step == 'n'
                        ? BitStrings.amr(NO_DATA, 7, 7, "")
                        : BitStrings.amr(SPEECH_GOOD, step - '0', 7, noise(random, 244));
                assertThat(receiver.take(encode(encoder, in))).isEqualTo(INTACT);
                assertThat(receiver.out.mode()).isEqualTo(in.mode());
                rifs.append(bit(receiver.out.control().rif()));
            }
        }
        assertThat(rifs).hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource({"-1, 3", "15, 7"})
    void noRequestAsksForTheHighestModeAndAnUnknownOneRepeatsTheLast(int request, int sent) {
        FrameEncoder encoder = new FrameEncoder(Rate.KBIT_16, DOWNLINK);
        Receiver receiver = new Receiver(DOWNLINK);
        encode(encoder, BitStrings.amr(NO_DATA, 5, 3, ""));
        receiver.take(encode(encoder, BitStrings.amr(NO_DATA, Amr.UNKNOWN, request, "")));
        assertThat(receiver.out.mode()).isEqualTo(5);
        assertThat(receiver.out.request()).isEqualTo(sent);
    }
}
