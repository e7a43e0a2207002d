package org.traugw.codec.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.bit;
import static org.traugw.codec.BitStrings.fixedFrame;
import static org.traugw.codec.BitStrings.hex;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.padded;
import static org.traugw.codec.Codec.AMR;
import static org.traugw.codec.FrameClass.NO_DATA;
import static org.traugw.codec.FrameClass.ONSET;
import static org.traugw.codec.FrameClass.SID_BAD;
import static org.traugw.codec.FrameClass.SID_FIRST;
import static org.traugw.codec.FrameClass.SID_UPDATE;
import static org.traugw.codec.FrameClass.SPEECH_BAD;
import static org.traugw.codec.FrameClass.SPEECH_GOOD;
import static org.traugw.codec.payload.Payloads.pack;
import static org.traugw.codec.payload.Payloads.unpack;
import static org.traugw.codec.payload.Payloads.unpackOne;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Amr;
import org.traugw.codec.BitStrings;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

class Rfc4867Test {
    /** RFC 4867 table 1, by frame type. */
    private static final int[] BITS = {95, 103, 118, 134, 148, 159, 204, 244, 39, 0, 0, 0, 0, 0, 0, 0};

    private final PayloadMapping efficient = PayloadFormat.STANDARD.mapping(AMR).orElseThrow();
    private final PayloadMapping aligned =
            PayloadFormat.OCTET_ALIGNED.mapping(AMR).orElseThrow();

    @ParameterizedTest
    @CsvSource({
        "0, 14, 14",
        "1, 15, 15",
        "2, 16, 17",
        "3, 18, 19",
        "4, 20, 21",
        "5, 22, 22",
        "6, 27, 28",
        "7, 32, 33",
        "8, 7, 7"
    })
    void aBandwidthEfficientPayloadIsNotOneByteShort(int type, int efficientOctets, int alignedOctets) {
        TrafficFrame frame =
                BitStrings.amr(type == 8 ? SID_UPDATE : SPEECH_GOOD, Math.min(type, 7), 15, "1".repeat(320));
        String entry = "0" + binary(type, 4) + "1";
        String ones = "1".repeat(BITS[type]);
        assertThat(pack(efficient, frame)).hasSize(8 * efficientOctets).isEqualTo(padded("1111" + entry + ones));
        assertThat(pack(aligned, frame)).hasSize(8 * alignedOctets).isEqualTo(padded("11110000" + entry + "00" + ones));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void theHomingFramesConvertBetweenTheTwoForms(int mode) {
        String oa = fixedFrame("amr_homing_" + mode + "_oa");
        String be = fixedFrame("amr_homing_" + mode + "_be");
        assertThat(pack(efficient, unpackOne(aligned, oa))).isEqualTo(be);
        assertThat(pack(aligned, unpackOne(efficient, be))).isEqualTo(oa);
    }

    @ParameterizedTest
    @CsvSource({
        "f04426c7836814, SID_UPDATE, 2, f04426c7836814",
        "f0440000000004, SID_FIRST, 2, f0440000000004",
        "f0440000000000, SID_FIRST, 0, f0440000000000",
        "f0440000000010, SID_UPDATE, 0, f0440000000010",
        "f0440000000012, SID_UPDATE, 4, f0440000000012",
        "f044ffffffffe8, SID_FIRST, 1, f0440000000008",
        "f04026c7836814, SID_BAD, 2, f04026c7836814",
        "f04026c7836804, SID_BAD, 2, f04026c7836814"
    })
    void noLoudNoiseComesOfAMishandledSidWhenTheFarEndFallsSilent(
            String payload, FrameClass frameClass, int mode, String sentOn) {
        TrafficFrame frame = unpackOne(aligned, hex(payload));
        assertThat(frame.frameClass()).isEqualTo(frameClass);
        assertThat(frame.mode()).isEqualTo(mode);
        assertThat(pack(aligned, unpackOne(efficient, pack(efficient, frame)))).isEqualTo(hex(sentOn));
    }

    @Test
    void noDataIsNeitherRefusedNorSentUnderTheWrongNumber() {
        assertThat(unpackOne(efficient, hex("f7c0")).frameClass()).isEqualTo(NO_DATA);
        assertThat(unpackOne(aligned, hex("f07c")).frameClass()).isEqualTo(NO_DATA);
        assertThat(unpackOne(aligned, hex("407c")).request()).isEqualTo(4);
        assertThat(unpack(aligned, hex("f074"))).isNull();
        assertThat(pack(efficient, BitStrings.amr(NO_DATA, 7, Amr.UNKNOWN, ""))).isEqualTo(hex("f7c0"));
        assertThat(pack(aligned, BitStrings.amr(ONSET, 7, 4, ""))).isEqualTo(hex("407c"));
    }

    @ParameterizedTest
    @CsvSource({"SPEECH_GOOD, 1", "SPEECH_DEGRADED, 1", "SPEECH_BAD, 0"})
    void onlyBadSpeechClearsTheQualityBit(FrameClass frameClass, String quality) {
        assertThat(pack(efficient, BitStrings.amr(frameClass, 4, 2, ""))).startsWith("0010" + "0" + "0100" + quality);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "f0",
                "f0fc",
                "f0fcfc",
                "f07c00",
                "f04400000000",
                "f044000000000000",
                "f04c0000000000",
                "f0fc64",
                "f0c44426c7836814"
            })
    void aShortLongOrUnknownFrameSpoilsTheWholePacket(String payload) {
        assertThat(unpack(aligned, hex(payload))).isNull();
    }

    @Property(tries = 300, seed = "4867")
    void aPacketHoldsAnyRunOfFramesAndItsPaddingAndABadRequestAreIgnored(
            @ForAll long seed, @ForAll boolean octetAligned) {
        Random random = new Random(seed);
        UnaryOperator<String> fill = bits -> bits + noise(random, -bits.length() & 7);
        UnaryOperator<String> part = octetAligned ? fill : UnaryOperator.identity();
        int request = random.nextInt(16);
        int[] types = random.ints(1 + random.nextInt(12), 0, 10)
                .map(type -> type == 9 ? 15 : type)
                .toArray();
        String quality = noise(random, types.length);
        StringBuilder packet = new StringBuilder(part.apply(binary(request, 4)));
        for (int i = 0; i < types.length; i++) {
            packet.append(part.apply(bit(i < types.length - 1) + binary(types[i], 4) + quality.charAt(i)));
        }
        List<String> blocks =
                Arrays.stream(types).mapToObj(type -> noise(random, BITS[type])).toList();
        blocks.forEach(block -> packet.append(part.apply(block)));
        String payload = fill.apply(packet.toString());

        PayloadMapping mapping = octetAligned ? aligned : efficient;
        List<TrafficFrame> frames = unpack(mapping, payload);
        assertThat(frames).hasSize(types.length);
        for (int i = 0; i < types.length; i++) {
            TrafficFrame frame = frames.get(i);
            boolean good = quality.charAt(i) == '1';
            assertThat(frame.request()).isEqualTo(request < 8 || request == 15 ? request : Amr.UNKNOWN);
            assertThat(blocks.get(i)).startsWith(BitStrings.of(frame, types[i] == 8 ? 35 : BITS[types[i]]));
            assertThat(frame.frameClass())
                    .isEqualTo(
                            switch (types[i]) {
                                case 15 -> NO_DATA;
                                case 8 -> !good ? SID_BAD : blocks.get(i).charAt(35) == '1' ? SID_UPDATE : SID_FIRST;
                                default -> good ? SPEECH_GOOD : SPEECH_BAD;
                            });
            if (types[i] < 8) {
                assertThat(frame.mode()).isEqualTo(types[i]);
            }
        }
        assertThat(unpack(mapping, payload.substring(0, 8 * random.nextInt(payload.length() / 8))))
                .isNull();
        assertThat(unpack(mapping, payload + noise(random, 8))).isNull();
    }
}
