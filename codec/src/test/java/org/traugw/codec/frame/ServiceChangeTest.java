package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.flip;
import static org.traugw.codec.BitStrings.hex;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.octets;
import static org.traugw.codec.Direction.UPLINK;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.traugw.codec.Amr;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;

/** In-call modification, and the errors that look like one (GSM 08.60 4.4, 4.9.1; TS 48.061 6.4). */
class ServiceChangeTest {
    private final Random random = new Random(44);
    private final TrafficFrame out = new TrafficFrame();
    private Rate rate = Rate.KBIT_16;
    private FrameEncoder encoder = new FrameEncoder(rate, UPLINK);
    private FrameDecoder decoder = new FrameDecoder(rate, UPLINK);

    private void start(Rate rate, Codec codec) {
        this.rate = rate;
        encoder = new FrameEncoder(rate, UPLINK);
        decoder = new FrameDecoder(rate, UPLINK);
        assertThat(take(good(codec))).isEqualTo(Integrity.INTACT);
    }

    private String encode(Codec codec, FrameClass frameClass, int mode) {
        TrafficFrame in = BitStrings.traffic(codec, frameClass, noise(random, 290));
        if (codec.isMultirate()) {
            in.setMode(codec == Codec.AMR ? mode : mode % 3);
            in.setRequest(in.mode());
        }
        TrauFrame frame = new TrauFrame(rate);
        encoder.encode(in, frame);
        return hex(frame.toString());
    }

    private String good(Codec codec) {
        return encode(codec, codec.isSpeech() ? FrameClass.SPEECH_GOOD : FrameClass.DATA, 0);
    }

    private Integrity take(String bits) {
        TrauFrame frame = new TrauFrame(rate);
        frame.read(octets(bits), 0);
        return decoder.decode(frame, out);
    }

    static Stream<Arguments> services() {
        return Arrays.stream(Rate.values())
                .flatMap(rate -> Arrays.stream(Codec.values())
                        .filter(new FrameEncoder(rate, UPLINK)::carries)
                        .map(codec -> Arguments.of(rate, codec)));
    }

    private static List<FrameClass> classes(Codec codec) {
        return switch (codec) {
            case FR, EFR, HR ->
                List.of(FrameClass.SPEECH_GOOD, FrameClass.SPEECH_BAD, FrameClass.SID_UPDATE, FrameClass.IDLE);
            case AMR, AMR_WB ->
                List.of(FrameClass.SPEECH_GOOD, FrameClass.SPEECH_BAD, FrameClass.SID_UPDATE, FrameClass.NO_DATA);
            case DATA_14400 -> List.of(FrameClass.DATA, FrameClass.IDLE, FrameClass.DATA_SYNC);
            default -> List.of(FrameClass.DATA, FrameClass.IDLE);
        };
    }

    @ParameterizedTest
    @MethodSource("services")
    void noSingleWrongBitChangesTheService(Rate rate, Codec codec) {
        start(rate, codec);
        for (FrameClass frameClass : classes(codec)) {
            for (int round = 0; round < 32; round++) {
                int mode = round / 4 % (Amr.highestMode(rate) + 1);
                for (int at = 0; at < rate.frameBits(); at++) {
                    // The frame before is sound or lost, and the RIF takes both values.
                    take(encode(codec, frameClass, mode));
                    if (round % 2 == 0) {
                        decoder.miss(out);
                    }
                    if (round % 4 < 2) {
                        encoder.invertPhase();
                    }
                    take(flip(encode(codec, frameClass, mode), at));
                    assertThat(decoder.codec())
                            .as("%s, bit %d", frameClass, at)
                            .isEqualTo(codec)
                            .isEqualTo(out.codec());
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "EFR", "AMR", "HR", "AMR_WB"})
    void norDoesOneInAConfigurationFrame(Codec codec) {
        start(Rate.KBIT_16, codec);
        for (int at = 17; at < 22; at++) {
            take(good(codec));
            take(flip(StandardFrames.speech("11110").d(1, noise(random, 260)).bits(), at));
            assertThat(decoder.codec()).as("bit %d", at).isEqualTo(codec);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "KBIT_8, HR, DATA_4800_HR", "KBIT_8, DATA_4800_HR, HR",
        "KBIT_16, HR, DATA_4800_HR", "KBIT_16, DATA_4800_HR, HR",
        "KBIT_16, FR, AMR", "KBIT_16, AMR, FR",
        "KBIT_16, DATA_4800, DATA_9600", "KBIT_16, FR, HR"
    })
    void theSecondSoundFrameInARowChangesTheService(Rate rate, Codec from, Codec to) {
        start(rate, from);
        assertThat(take(good(to))).isEqualTo(Integrity.NEW_SERVICE);
        assertThat(List.<Object>of(out.codec(), out.frameClass(), out.control().valid()))
                .containsExactly(from, FrameClass.NO_DATA, false);
        assertThat(take(good(to))).isEqualTo(Integrity.INTACT);
        assertThat(out.codec()).isEqualTo(to);
        assertThat(out.frameClass()).isIn(FrameClass.SPEECH_GOOD, FrameClass.DATA);
    }

    @Test
    void twoFramesWithAnythingBetweenThemDoNot() {
        start(Rate.KBIT_8, Codec.HR);
        take(good(Codec.DATA_4800_HR));
        for (Runnable between : List.<Runnable>of(
                () -> take(good(Codec.HR)), () -> decoder.miss(out), () -> take(flip(good(Codec.DATA_4800_HR), 13)))) {
            between.run();
            assertThat(take(good(Codec.DATA_4800_HR))).isEqualTo(Integrity.NEW_SERVICE);
        }
    }
}
