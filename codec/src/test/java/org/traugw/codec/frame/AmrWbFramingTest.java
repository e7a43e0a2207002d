package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.bit;
import static org.traugw.codec.BitStrings.flip;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.Direction.UPLINK;
import static org.traugw.codec.FrameClass.NO_DATA;
import static org.traugw.codec.FrameClass.SPEECH_GOOD;
import static org.traugw.codec.frame.Integrity.BAD_CONTROL;
import static org.traugw.codec.frame.Integrity.INTACT;
import static org.traugw.codec.frame.Integrity.UNKNOWN_MODE;
import static org.traugw.codec.frame.StandardFrames.encode;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.AmrWb;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.StandardFrames.Draft;

/** AMR-WB frames (TS 48.060 5.5.1.3). */
class AmrWbFramingTest {
    /** 5.5.1.3.2, by the mode's code. Of the last two, the main part as far as its CRC. */
    private static final List<String> TABLES = List.of(
            "D30-66; D67-92; D93-95 = C1-25 s1-63; D96-164",
            "D12-58; D59-92; D93-95 = C1-25 s1-81; D96-191",
            "D1-47; D48-100; D101-103 = C1-25 s1-100; D104-256",
            "D1-92; D93-95 = C1-25 s1-92",
            "D15-92; D93-95 = C1-25 D15-92");

    private static final int[] BITS = {132, 177, 253};

    private final Random random = new Random(5513);
    private final Receiver receiver = new Receiver(UPLINK);

    private static Draft draft(Direction direction, boolean rif, String classification, int code) {
        String spare = direction == UPLINK ? "00" : "11";
        return StandardFrames.amr("01010 000000" + bit(rif) + "1 000 00" + spare + classification + binary(code, 3));
    }

    private static Draft speech(Direction direction, boolean rif, int mode, int request, String bits) {
        int[] order = BitStrings.table("amr_wb_order_" + mode);
        char[] encoderOrder = new char[order.length];
        for (int j = 0; j < order.length; j++) {
            encoderOrder[order[j]] = bits.charAt(j);
        }
        return draft(direction, rif, "11", rif ? request : mode).fill(TABLES.get(mode), new String(encoderOrder));
    }

    private Draft speech(boolean rif, int mode, int request) {
        return speech(UPLINK, rif, mode, request, noise(random, BITS[mode]));
    }

    private static Draft noSpeech(String classification, int mode, int request) {
        return draft(UPLINK, false, "00", 0)
                .d(32, classification + binary(mode, 3) + binary(request, 3) + "0 00")
                .fill(StandardFrames.NO_SPEECH_TABLE, "");
    }

    private static TrafficFrame traffic(FrameClass frameClass, int mode, int request, String bits) {
        TrafficFrame frame = BitStrings.traffic(Codec.AMR_WB, frameClass, bits);
        frame.setMode(mode);
        frame.setRequest(request);
        return frame;
    }

    @ParameterizedTest
    @EnumSource
    void speechOfEveryModeAndRequestMatchesTheStandardBothWays(Direction direction) {
        FrameEncoder encoder = new FrameEncoder(Rate.KBIT_16, direction);
        Receiver other = new Receiver(direction);
        for (int i = 0; i < 180; i++) {
            int mode = i / 2 % 3;
            int request = i / 6 % 3;
            boolean rif = i % 2 == 1;
            String bits = noise(random, BITS[mode]);
            String expected = speech(direction, rif, mode, request, bits).bits();

            assertThat(encode(encoder, traffic(SPEECH_GOOD, mode, request, bits)))
                    .isEqualTo(expected);
            assertThat(other.take(expected)).isEqualTo(INTACT);
            assertThat(other.out.mode()).isEqualTo(mode);
            assertThat(BitStrings.of(other.out, BITS[mode])).isEqualTo(bits);
            if (rif) {
                assertThat(other.out.request()).isEqualTo(request);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"SID_FIRST, 111, 0", "ONSET, 110, 0", "SID_UPDATE, 101, 35", "SID_BAD, 100, 35", "NO_DATA, 000, 0"})
    void noSpeechFramesMatchTheStandardBothWays(FrameClass frameClass, String classification, int parameters) {
        String bits = noise(random, parameters);
        String expected = noSpeech(classification, 1, 2).d(58, bits).bits();
        TrafficFrame frame = traffic(frameClass, 1, 2, bits);

        assertThat(encode(UPLINK, frame)).isEqualTo(expected);
        assertThat(receiver.take(expected)).isEqualTo(INTACT);
        frame.control().setTimeAlignment(0);
        receiver.assertGave(frame, bits);
    }

    @ParameterizedTest
    @CsvSource({"3, 4, 92", "4, 8, 78"})
    void theMainPartOfAFrameAt32KbitsIsKnownByItsModeAndIsNotGood(int code, int mode, int bits) {
        for (boolean rif : new boolean[] {false, true}) {
            assertThat(receiver.take(draft(UPLINK, rif, "11", code).fill(TABLES.get(code), noise(random, bits))))
                    .isEqualTo(INTACT);
            assertThat(receiver.out.mode()).isEqualTo(mode);
            assertThat(receiver.out.frameClass()).isEqualTo(FrameClass.SPEECH_BAD);
            assertThat(AmrWb.isRefused(receiver.out)).isTrue();
        }
        assertThat(receiver.out.request()).isEqualTo(mode);
    }

    @Test
    void speechInAModeThatIsNotCarriedIsSentAsNoData() {
        assertThat(encode(UPLINK, traffic(SPEECH_GOOD, 4, 8, noise(random, 317))))
                .isEqualTo(noSpeech("000", 0, 2).bits());
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 6, 7})
    void anUndefinedModeIsAControlError(int code) {
        for (Draft frame : List.of(
                noSpeech("101", code, 0), draft(UPLINK, false, "11", code).fill(TABLES.get(2), ""))) {
            assertThat(receiver.take(frame)).isEqualTo(BAD_CONTROL);
            assertThat(receiver.out.frameClass()).isEqualTo(NO_DATA);
        }
    }

    @ParameterizedTest
    @CsvSource({"5, BAD_CONTROL, -1", "6, BAD_CONTROL, -1", "7, INTACT, 15"})
    void soIsAnUndefinedRequestButForAllOnes(int code, Integrity integrity, int request) {
        for (Draft frame : List.of(noSpeech("101", 1, code), speech(true, 1, code))) {
            receiver.take(speech(false, 1, 0));
            assertThat(receiver.take(frame)).isEqualTo(integrity);
            assertThat(receiver.out.request()).isEqualTo(request);
            assertThat(receiver.out.control().valid()).isEqualTo(integrity == INTACT);
        }
    }

    @Test
    void afterALostIndicationOnlyTheLastModeIsUnderstood() {
        for (int i = 0; i < 900; i++) {
            int last = i % 3;
            int mode = i / 3 % 3;
            receiver.take(noSpeech("000", last, 2));
            receiver.decoder.miss(receiver.out);

            assertThat(receiver.take(speech(true, mode, 2))).isEqualTo(mode == last ? INTACT : UNKNOWN_MODE);
        }
    }

    @Test
    void noSingleErrorUnderTheCrcGivesSpeech() {
        for (int i = 0; i < 144; i++) {
            int mode = i % 3;
            boolean rif = i / 3 % 2 == 1;
            int request = i / 6 % 3;
            String pause = noSpeech("000", mode, request).bits();
            String before = speech(!rif, mode, request).bits();
            Draft frame = speech(rif, mode, request);
            String bits = frame.bits();
            for (int at : frame.protectedBits()) {
                receiver.take(pause);
                receiver.take(before);
                receiver.take(flip(bits, at));

                assertThat(receiver.out.frameClass())
                        .as("bit %d of %s", at, bits)
                        .isEqualTo(NO_DATA);
            }
        }
    }

    @Test
    void theRifRunsOnFromAmr() {
        FrameEncoder encoder = new FrameEncoder(Rate.KBIT_16, UPLINK);
        encode(encoder, BitStrings.amr(NO_DATA, 7, 7, ""));

        assertThat(encode(encoder, BitStrings.traffic(Codec.AMR_WB, NO_DATA, "")))
                .isEqualTo(noSpeech("000", 0, 2).c(12, "1").bits());
        assertThat(encoder.nextRif()).isFalse();
    }
}
