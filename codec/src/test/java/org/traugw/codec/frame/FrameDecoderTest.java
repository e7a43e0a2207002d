package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.flip;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.traffic;
import static org.traugw.codec.Codec.AMR;
import static org.traugw.codec.Codec.FR;
import static org.traugw.codec.Direction.UPLINK;
import static org.traugw.codec.FrameClass.DATA;
import static org.traugw.codec.FrameClass.NO_DATA;
import static org.traugw.codec.FrameClass.SPEECH_DEGRADED;
import static org.traugw.codec.FrameClass.SPEECH_GOOD;
import static org.traugw.codec.frame.Integrity.BAD_CONTROL;
import static org.traugw.codec.frame.Integrity.BAD_CRC;
import static org.traugw.codec.frame.Integrity.BAD_SYNC;
import static org.traugw.codec.frame.Integrity.INTACT;
import static org.traugw.codec.frame.StandardFrames.amrSpeech;
import static org.traugw.codec.frame.StandardFrames.bits;
import static org.traugw.codec.frame.StandardFrames.efr;
import static org.traugw.codec.frame.StandardFrames.encode;
import static org.traugw.codec.frame.StandardFrames.frSpeech;
import static org.traugw.codec.frame.StandardFrames.noSpeech;
import static org.traugw.codec.frame.StandardFrames.speech;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.StandardFrames.Draft;

/** Frame types, changes of service, and damage on the terrestrial link (GSM 08.60 4.4, 4.9). */
class FrameDecoderTest {
    private final Random random = new Random(49);

    @ParameterizedTest
    @CsvSource({
        "UPLINK, 00010 11010 00110 10000 00101 01000 10100 11111 11110 00011 01001 01010",
        "DOWNLINK, 11100 11010 00110 01110 11011 10110 10100 11111 11110 11101 10111 01010"
    })
    void knowsEveryTypeAndTakesAnyOtherCodeAsAnError(Direction direction, String codes) {
        List<String> types = List.of(
                "FR",
                "EFR",
                "AMR",
                "IDLE_SPEECH",
                "OAM",
                "DATA",
                "DATA_14_5",
                "EXTENDED_DATA",
                "CONFIGURATION",
                "HR",
                "DATA_HR",
                "AMR_WB");
        for (int code = 0; code < 32; code++) {
            int index = List.of(codes.split(" ", -1)).indexOf(binary(code, 5));
            Receiver receiver = new Receiver(direction);
            // D8 to D10 are where AMR-WB has its mode, which must be a defined one.
            Integrity integrity =
                    receiver.take(speech(binary(code, 5) + "000000 0 00").d(8, "000"));
            assertThat(receiver.decoder.type().name()).isEqualTo(index < 0 ? "UNDEFINED" : types.get(index));
            assertThat(integrity == BAD_CONTROL).isEqualTo(index < 0);
        }
    }

    @Test
    void eachOfThe35FramingBitsIsChecked() {
        String frame = frSpeech(random);
        assertThat(IntStream.range(0, 320).filter(at -> new Receiver(UPLINK).take(flip(frame, at)) == BAD_SYNC))
                .hasSize(35)
                .allMatch(StandardFrames::isFramingBit);
    }

    @Test
    void aChangeOfServiceLosesNoFrameUnlessItNeedsRepeating() {
        List<String> repeated = List.of(
                "FR AMR",
                "AMR FR",
                "FR HR",
                "HR FR",
                "HR DATA_4800_HR",
                "DATA_4800_HR HR",
                "DATA_4800 DATA_9600",
                "DATA_9600 DATA_4800",
                "DATA_4800 DATA_4800_HR",
                "DATA_4800_HR DATA_4800",
                "DATA_9600 DATA_4800_HR",
                "DATA_4800_HR DATA_9600",
                "FR DATA_14400",
                "EFR DATA_14400",
                "AMR DATA_14400",
                "HR DATA_14400",
                "AMR_WB DATA_14400",
                "AMR_WB FR",
                "FR AMR_WB",
                "AMR_WB EFR",
                "EFR AMR_WB",
                "AMR_WB DATA_4800",
                "DATA_4800 AMR_WB",
                "AMR_WB DATA_9600",
                "DATA_9600 AMR_WB");
        FrameEncoder encoder = new FrameEncoder(Rate.KBIT_16, UPLINK);
        Receiver receiver = new Receiver(UPLINK);
        for (Codec from : Codec.values()) {
            for (Codec to : Codec.values()) {
                for (Codec codec : List.of(from, to)) {
                    TrafficFrame in = traffic(codec, codec.isSpeech() ? SPEECH_GOOD : DATA, noise(random, 290));
                    Codec running = receiver.decoder.codec();
                    if (running != null && repeated.contains(running.name() + " " + codec.name())) {
                        assertThat(receiver.take(encode(encoder, in))).isEqualTo(Integrity.NEW_SERVICE);
                    }
                    assertThat(receiver.take(encode(encoder, in))).isEqualTo(INTACT);
                    assertThat(receiver.out.frameClass()).isEqualTo(in.frameClass());
                    assertThat(receiver.decoder.codec()).isEqualTo(codec);
                }
            }
        }
        receiver.decoder.reset();
        assertThat(receiver.decoder.codec()).isNull();
    }

    @Test
    void aFrameThatCannotBeCheckedDoesNotChangeTheService() {
        Receiver receiver = new Receiver(UPLINK);
        receiver.take(frSpeech(random));
        // A bad FR frame with an error in C3 reads as AMR speech with RIF = 1, whose mode is not known.
        receiver.take(speech("00110 000000 1 00"));
        assertThat(receiver.decoder.codec()).isEqualTo(FR);
        assertThat(receiver.out.codec()).isEqualTo(FR);
        assertThat(receiver.out.frameClass()).isEqualTo(NO_DATA);
    }

    @Test
    void nokiaAmrConfigurationFramesGiveNoSpeechAndLeaveTheCallAlone() {
        Receiver receiver = new Receiver(UPLINK);
        receiver.take(amrSpeech(false, 7, 7, random));
        assertThat(receiver.take(speech("11110").d(1, noise(random, 260)))).isEqualTo(INTACT);
        assertThat(receiver.decoder.type()).isEqualTo(FrameType.CONFIGURATION);
        assertThat(receiver.out.frameClass()).isEqualTo(NO_DATA);
        assertThat(receiver.decoder.codec()).isEqualTo(AMR);
        assertThat(receiver.take(amrSpeech(false, 7, 7, random))).isEqualTo(INTACT);
    }

    @ParameterizedTest
    @EnumSource
    void noSingleErrorInEfrsTypeOrProtectedBitsGivesSpeech(Direction direction) {
        Receiver receiver = new Receiver(direction);
        for (int i = 0; i < 10; i++) {
            Draft draft = efr("11010 000000 0 00", noise(random, 244));
            String frame = draft.bits();
            for (int at : IntStream.concat(
                            IntStream.rangeClosed(1, 5).map(draft::placeOfC),
                            draft.protectedBits().stream().mapToInt(n -> n))
                    .toArray()) {
                assertThat(receiver.take(frame)).isEqualTo(INTACT);
                receiver.take(flip(frame, at));
                assertThat(receiver.out.frameClass()).as("bit %d", at).isEqualTo(NO_DATA);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void noSingleErrorInAmrsProtectedBitsGivesGoodSpeech(Direction direction) {
        Receiver receiver = new Receiver(direction);
        for (int mode = 0; mode < 8; mode++) {
            for (boolean rif : List.of(false, true)) {
                int request = random.nextInt(8);
                String before = amrSpeech(false, mode, request, random).bits();
                for (Draft draft :
                        List.of(amrSpeech(rif, mode, request, random), noSpeech(rif, "101", mode, request))) {
                    String frame = draft.bits();
                    for (int at : draft.protectedBits()) {
                        assertThat(receiver.take(before)).isEqualTo(INTACT);
                        receiver.take(flip(frame, at));
                        assertThat(receiver.out.frameClass())
                                .as("mode %d, bit %d", mode, at)
                                .isNotIn(SPEECH_GOOD, SPEECH_DEGRADED);
                        assertThat(receiver.decoder.codec()).isEqualTo(AMR);
                    }
                }
            }
        }
    }

    /**
     * An error in the RIF or the CMI selects another layout, whose four CRCs may pass by chance. This
     * searches out just those frames, for every pair of modes that one error can confuse.
     */
    @Test
    void aFrameThatOneErrorTurnsIntoAValidFrameOfAnotherModeIsCaught() {
        int caught = 0;
        for (int mode = 0; mode < 8; mode++) {
            for (int other = 0; other < 8; other++) {
                String before = amrSpeech(false, mode, other, random).bits();
                List<Integer> cBits = new ArrayList<>(mode == other ? List.of() : List.of(12));
                if (Integer.bitCount(mode ^ other) == 1) {
                    cBits.add(25 - Integer.numberOfTrailingZeros(mode ^ other));
                }
                for (int cBit : cBits) {
                    String sent = confusable(mode, other, cBit);
                    if (sent == null) {
                        continue;
                    }
                    Receiver receiver = new Receiver(UPLINK);
                    receiver.take(before);
                    assertThat(receiver.take(sent)).isEqualTo(INTACT);
                    receiver.take(before);
                    String damaged = flip(sent, StandardFrames.amr("").placeOfC(cBit));
                    assertThat(receiver.take(damaged))
                            .as("%d as %d by C%d", mode, other, cBit)
                            .isEqualTo(BAD_CRC);
                    assertThat(receiver.out.frameClass()).isEqualTo(NO_DATA);

                    // The same coincidence must not cost the first frame of a true change of mode.
                    receiver.take(amrSpeech(false, other, mode, random));
                    assertThat(cBit == 12 ? INTACT : receiver.take(sent)).isEqualTo(INTACT);
                    caught++;
                }
            }
        }
        // Of 56 pairs by RIF and 24 by CMI, 12 cannot arise: the other mode's CRC4 lies in spare ones, and fails.
        assertThat(caught).isEqualTo(56 + 24 - 12);
    }

    /** Returns a frame that passes as the other mode once a C bit is flipped, or null if there seems to be none. */
    private String confusable(int mode, int other, int cBit) {
        FrameEncoder encoder = new FrameEncoder(Rate.KBIT_16, UPLINK);
        TrafficFrame in = BitStrings.amr(SPEECH_GOOD, mode, other, "");
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        int at = StandardFrames.amr("").placeOfC(cBit);
        for (int i = 0; i < 100_000; i++) {
            Arrays.setAll(in.bits(), word -> random.nextLong());
            if (cBit != 12) {
                encoder.invertPhase();
            }
            encoder.encode(in, frame);
            frame.words[0] ^= Long.MIN_VALUE >>> at;
            if (in.control().rif() == (cBit == 12) && SpeechLayouts.AMR[other].firstBadCrc(frame) == Layout.NONE) {
                return flip(bits(frame), at);
            }
        }
        return null;
    }

    /** The ones that fill a No_Speech frame satisfy CRC2 to CRC4 of 5.15 kbit/s, which leaves only CRC1. */
    @Test
    void anErrorInTheClassificationDoesNotTurnAPauseIntoDegradedSpeech() {
        Receiver receiver = new Receiver(UPLINK);
        for (int i = 0; i < 200; i++) {
            receiver.take(noSpeech(false, "000", 1, 1));
            Draft sid = noSpeech(true, "101", 1, 1).d(58, noise(random, 35));
            assertThat(receiver.take(flip(sid.bits(), sid.placeOfC(21)))).isEqualTo(BAD_CRC);
            assertThat(receiver.out.frameClass()).isEqualTo(NO_DATA);
        }
    }

    @Test
    void anErrorInTheClassificationDoesNotTurnDegradedSpeechIntoComfortNoise() {
        Receiver receiver = new Receiver(UPLINK);
        for (int i = 0; i < 200; i++) {
            Draft degraded = amrSpeech(false, 1 + i % 7, 7, random).c(21, "10");
            assertThat(receiver.take(flip(degraded.bits(), degraded.placeOfC(21))))
                    .isIn(BAD_CRC, BAD_CONTROL);
        }
    }
}
