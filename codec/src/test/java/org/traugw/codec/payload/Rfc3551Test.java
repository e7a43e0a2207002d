package org.traugw.codec.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.flip;
import static org.traugw.codec.BitStrings.hex;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.octets;
import static org.traugw.codec.BitStrings.sidField;
import static org.traugw.codec.BitStrings.speechBits;
import static org.traugw.codec.BitStrings.traffic;
import static org.traugw.codec.BitStrings.withSidCodeWord;
import static org.traugw.codec.Codec.EFR;
import static org.traugw.codec.Codec.FR;
import static org.traugw.codec.Direction.DOWNLINK;
import static org.traugw.codec.Direction.UPLINK;
import static org.traugw.codec.FrameClass.SPEECH_GOOD;
import static org.traugw.codec.frame.Integrity.INTACT;
import static org.traugw.codec.payload.Payloads.pack;
import static org.traugw.codec.payload.Payloads.unpack;
import static org.traugw.codec.payload.Payloads.unpackOne;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.TrauFrame;

class Rfc3551Test {
    private final Random random = new Random(3551);

    private static PayloadMapping mapping(Codec codec) {
        return PayloadFormat.STANDARD.mapping(codec).orElseThrow();
    }

    private static String signature(Codec codec) {
        return codec == FR ? "1101" : "1100";
    }

    @ParameterizedTest
    @CsvSource({"FR, 33", "EFR, 31"})
    void aPacketHoldsAnyNumberOfSignedFrames(Codec codec, int octets) {
        List<String> blocks = new ArrayList<>();
        StringBuilder packet = new StringBuilder();
        for (int i = 0; i < 5; i++) {
            blocks.add(noise(random, 8 * octets - 4));
            String payload = pack(mapping(codec), traffic(codec, SPEECH_GOOD, blocks.get(i)));
            assertThat(payload).isEqualTo(signature(codec) + blocks.get(i));
            assertThat(unpack(mapping(codec), packet.append(payload).toString()))
                    .allMatch(frame -> frame.codec() == codec && frame.frameClass() == SPEECH_GOOD)
                    .extracting(frame -> BitStrings.of(frame, 8 * octets - 4))
                    .isEqualTo(blocks);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0, SID_UPDATE",
        "1, SID_UPDATE",
        "2, SID_INVALID",
        "15, SID_INVALID",
        "16, SPEECH_GOOD",
        "95, SPEECH_GOOD"
    })
    void errorsInTheCodeWordTellASidFromSpeechAndAValidSidIsRepaired(int errors, FrameClass expected) {
        for (Codec codec : List.of(FR, EFR)) {
            int[] field = sidField(codec);
            for (int first = 0; first < 95; first++) {
                String sid = withSidCodeWord(codec, noise(random, speechBits(codec)));
                String received = sid;
                for (int i = 0; i < errors; i++) {
                    received = flip(received, field[(first + i) % 95]);
                }
                TrafficFrame frame = unpackOne(mapping(codec), signature(codec) + received);
                assertThat(frame.frameClass()).isEqualTo(expected);
                assertThat(pack(mapping(codec), frame)).isEqualTo(signature(codec) + (errors <= 1 ? sid : received));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SPEECH_BAD", "SID_BAD", "NO_DATA", "IDLE"})
    void aBadOrIdleFrameGivesNoPayload(FrameClass frameClass) {
        assertThat(pack(mapping(FR), traffic(FR, frameClass, ""))).isEmpty();
        assertThat(pack(mapping(EFR), traffic(EFR, frameClass, ""))).isEmpty();
    }

    /** A plus stands for the 32 octets that complete an FR frame. */
    @ParameterizedTest
    @ValueSource(strings = {"d0", "d0+00", "c0+", "00+", "d0+c0+", "d0+d0", "e0", "e0c0+", "e0d0+00", "e6d0+"})
    void aWrongLengthOrSignatureSpoilsTheWholePacket(String payload) {
        assertThat(unpack(mapping(FR), hex(payload.replace("+", "55".repeat(32)))))
                .isNull();
    }

    @Test
    void anEmptyPayloadHasNoFrames() {
        assertThat(unpack(mapping(FR), "")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"e0d5+, SPEECH_GOOD", "e9d5+, SPEECH_GOOD", "e2d5+, NO_DATA", "e6, NO_DATA"})
    void badFramesAreNotPassedDownAsGoodOnes(String payload, FrameClass expected) {
        assertThat(unpackOne(mapping(FR), hex(payload.replace("+", "55".repeat(32))))
                        .frameClass())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"00, 0", "55, 1"})
    void comfortNoiseIsNotLabelledAsSpeech(String filling, char sp) {
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        new FrameEncoder(Rate.KBIT_16, DOWNLINK).encode(unpackOne(mapping(FR), hex("d0" + filling.repeat(32))), frame);
        // C16 is bit 7 of octet 38.
        assertThat(hex(frame.toString()).charAt(8 * 38 + 6)).isEqualTo(sp);
    }

    @Test
    void oldSidBitsInsideABadFrameAreNeverSentAsGood() {
        FrameDecoder decoder = new FrameDecoder(Rate.KBIT_16, UPLINK);
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        TrafficFrame out = new TrafficFrame();
        // Octet 3 ends in BFI, SID and TAF.
        for (String octet3 : List.of("04", "08")) {
            frame.read(octets(hex("000088" + octet3 + "8000".repeat(17) + "82ff")), 0);
            assertThat(decoder.decode(frame, out)).isEqualTo(INTACT);
            assertThat(pack(mapping(FR), out)).isEqualTo(octet3.equals("04") ? hex("d0" + "00".repeat(32)) : "");
        }
    }

    @Test
    void thereIsNoOctetAlignedForm() {
        assertThat(PayloadFormat.OCTET_ALIGNED.mapping(FR)).isEmpty();
    }
}
