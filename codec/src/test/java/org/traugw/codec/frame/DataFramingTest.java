package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.octets;
import static org.traugw.codec.BitStrings.traffic;
import static org.traugw.codec.BitStrings.with;
import static org.traugw.codec.Codec.DATA_14400;
import static org.traugw.codec.Direction.UPLINK;
import static org.traugw.codec.FrameClass.DATA;
import static org.traugw.codec.FrameClass.DATA_SYNC;
import static org.traugw.codec.FrameClass.IDLE;
import static org.traugw.codec.FrameClass.NO_DATA;
import static org.traugw.codec.frame.Integrity.INTACT;
import static org.traugw.codec.frame.StandardFrames.bits;
import static org.traugw.codec.frame.StandardFrames.data;
import static org.traugw.codec.frame.StandardFrames.encode;
import static org.traugw.codec.frame.StandardFrames.extendedData;
import static org.traugw.codec.frame.StandardFrames.frame;
import static org.traugw.codec.frame.StandardFrames.speech;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.StandardFrames.Draft;

/** Data, extended data and O&amp;M frames (GSM 08.60 3.5.2 to 3.5.4). */
class DataFramingTest {
    private final Random random = new Random(353);

    @ParameterizedTest
    @CsvSource({
        "UPLINK, DATA_9600, 01000 1, 1234",
        "DOWNLINK, DATA_9600, 10110 1, 1234",
        "UPLINK, DATA_4800, 01000 0, 13",
        "DOWNLINK, DATA_4800, 10110 0, 13"
    })
    void v110FramesTakeTheirPositionsAndAllOnesAreIdle(
            Direction direction, Codec codec, String control, String positions) {
        Draft draft = data(control);
        assertThat(encode(direction, traffic(codec, NO_DATA, ""))).isEqualTo(draft.bits());
        assertBothWays(direction, codec, IDLE, false, "1".repeat(64 * positions.length()), draft, 7, 15);

        StringBuilder bits = new StringBuilder();
        draft = data(control);
        for (int i = 0; i < positions.length(); i++) {
            String v110 = noise(random, 63);
            draft.d(1 + 63 * (positions.charAt(i) - '1'), v110);
            bits.append('1').append(v110);
        }
        assertBothWays(direction, codec, DATA, false, bits.toString(), draft, 7, 15);
    }

    @ParameterizedTest
    @CsvSource({
        "UPLINK, DATA, false, 0",
        "UPLINK, IDLE, false, 1",
        "DOWNLINK, DATA, false, 00",
        "DOWNLINK, DATA, true, 10",
        "DOWNLINK, IDLE, false, 01"
    })
    void extendedDataFramesMatchTheStandardBothWays(
            Direction direction, FrameClass frameClass, boolean error, String fromC6) {
        for (String multiframe : List.of("00", "01", "10", "11")) {
            String bits = frameClass == IDLE ? "1".repeat(288) : noise(random, 288);
            Draft draft = extendedData("11111" + fromC6).c(14, multiframe).d(1, bits);
            assertBothWays(direction, DATA_14400, frameClass, error, bits + multiframe, draft, 6 + fromC6.length(), 13);
        }
    }

    @Test
    void missingExtendedDataIsSentAsAllOnes() {
        assertThat(encode(UPLINK, traffic(DATA_14400, NO_DATA, "")))
                .isEqualTo(extendedData("11111 1").bits());
    }

    @ParameterizedTest
    @EnumSource
    void syncFramesOf14400AreNotParsedWithTheWrongLayout(Direction direction) {
        assertBothWays(direction, DATA_14400, DATA_SYNC, false, "", data("10100"), 6, 15);
    }

    @ParameterizedTest
    @CsvSource({"UPLINK, 00101", "DOWNLINK, 11011"})
    void oamFramesCarry264BitsAndNoTraffic(Direction direction, String type) {
        String bits = noise(random, 264);
        Draft draft = speech(type).d(1, bits);
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        OamFrame.encode(octets(bits), direction, frame);
        assertThat(bits(frame)).isEqualTo(draft.bits());

        String zeroSpares = with(draft.c(6, "0".repeat(10)).bits(), 314, "000000");
        assertThat(OamFrame.decode(frame(zeroSpares))).isEqualTo(octets(bits));
        Receiver receiver = new Receiver(direction);
        assertThat(receiver.take(zeroSpares)).isEqualTo(INTACT);
        assertThat(receiver.decoder.type()).isEqualTo(FrameType.OAM);
        assertThat(receiver.out.frameClass()).isEqualTo(NO_DATA);
        assertThatIllegalArgumentException().isThrownBy(() -> OamFrame.encode(new byte[32], direction, frame));
    }

    /** Also decodes the frame with its spare C bits cleared. */
    private static void assertBothWays(
            Direction direction,
            Codec codec,
            FrameClass frameClass,
            boolean error,
            String bits,
            Draft draft,
            int firstSpare,
            int lastSpare) {
        TrafficFrame in = traffic(codec, frameClass, bits);
        in.control().setUplinkFrameError(error);
        assertThat(encode(direction, in)).isEqualTo(draft.bits());
        Receiver receiver = new Receiver(direction);
        for (String spare : List.of("1", "0")) {
            assertThat(receiver.take(draft.c(firstSpare, spare.repeat(lastSpare - firstSpare + 1))))
                    .isEqualTo(INTACT);
            receiver.assertGave(in, bits);
        }
    }
}
