package org.traugw.codec.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/** The downlink, fed with streams that are written out here as text from the figures of TS 48.020. */
class RateAdaptorTest {
    private static final String IDLE = "-";

    private static String binary(long value, int bits) {
        return Long.toBinaryString((1L << bits) | value).substring(1);
    }

    /** Returns a V.110 frame with its number in D1 to D6 and S1, and otherwise zeros wherever they may be. */
    private static String v110(int number, String e1e2e3) {
        return "00000000" + "1" + binary(number, 7) + "10000000".repeat(3) + "1" + e1e2e3 + "0000"
                + "10000000".repeat(4);
    }

    private static String transparent(int number) {
        return v110(number, "011");
    }

    /** Returns a quarter of an RLP frame, with the DTX bit set. */
    private static String nonTransparent(int number) {
        return v110(number, "1" + binary(number % 4, 2));
    }

    /** Returns an A-TRAU frame with its number in D2 to D8, and the half of an RLP frame in M1. */
    private static String aTrau(int number) {
        return "0".repeat(16) + "101110" + (number % 2) + "1" + "11" + binary(number, 7) + "1".repeat(287);
    }

    private static String stream(int from, int to, IntFunction<String> frame) {
        return String.join("", IntStream.range(from, to).mapToObj(frame).toList());
    }

    /** Plays bits, with {@code x} for lost ones, in pieces of a size. Returns the frames' numbers for each 20 ms. */
    private static List<String> play(Codec codec, String bits, int piece) {
        RateAdaptor adaptor = new RateAdaptor(codec, 0, Direction.UPLINK);
        int width = codec == Codec.DATA_4800 ? 1 : 2;
        String padded = bits + "1".repeat(4 * 320);
        List<String> periods = new ArrayList<>();
        byte[] octets = new byte[160];
        for (int start = 0; start + 160 * width <= padded.length(); start += 160 * width) {
            String period = padded.substring(start, start + 160 * width);
            for (int i = 0; i < 160; i++) {
                String own = period.substring(i * width, (i + 1) * width).replace('x', '1');
                octets[i] = (byte) Integer.parseInt((own + "1111111").substring(0, 8), 2);
            }
            for (int at = 0; at < 160; at += piece) {
                if (period.charAt(at * width) == 'x') {
                    adaptor.lose(Math.min(piece, 160 - at));
                } else {
                    adaptor.receive(octets, at, Math.min(piece, 160 - at));
                }
            }
            TrafficFrame frame = new TrafficFrame();
            adaptor.take(frame);
            periods.add(numbers(frame, codec == Codec.DATA_14400 ? 1 : 2 * width));
        }
        return List.of(
                String.join("|", periods).replaceAll("^(-\\|)+|(\\|-)+$", "").split("\\|", -1));
    }

    private static String numbers(TrafficFrame frame, int count) {
        if (frame.frameClass() != FrameClass.DATA) {
            return IDLE;
        }
        return String.join(
                " ",
                IntStream.range(0, count)
                        .mapToObj(i -> frame.bits()[i] == -1 ? IDLE : "" + Bits.get(frame.bits(), 64 * i + 1, 7))
                        .toList());
    }

    private static List<String> groups(int from, int to, int size) {
        return IntStream.iterate(from, first -> first < to, first -> first + size)
                .mapToObj(first -> String.join(
                        " ",
                        IntStream.range(first, first + size)
                                .mapToObj(i -> "" + i)
                                .toList()))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"DATA_4800, 2", "DATA_9600, 4", "DATA_14400, 1"})
    void itLocksFromEveryBitOffsetWithAnyPieces(Codec codec, int group) {
        String frames =
                stream(0, 24, codec == Codec.DATA_14400 ? RateAdaptorTest::aTrau : RateAdaptorTest::transparent);
        for (int offset = 0; offset < 700; offset++) {
            assertThat(play(codec, "1".repeat(offset) + frames, 1 + offset % 160))
                    .as("offset %d", offset)
                    .isEqualTo(groups(0, 24, group));
        }
    }

    @Property(seed = "48020", tries = 500)
    void aSlipCostsOnlyTheFrameThatItFallsIn(
            @ForAll @IntRange(min = -39, max = 39) int slip, @ForAll boolean extended) {
        String frames = stream(0, 40, extended ? RateAdaptorTest::aTrau : RateAdaptorTest::transparent);
        int at = frames.length() / 2 - 41;
        String slipped =
                frames.substring(0, at) + "1".repeat(Math.max(0, slip)) + frames.substring(at + Math.max(0, -slip));

        List<String> numbers =
                List.of(String.join(" ", play(extended ? Codec.DATA_14400 : Codec.DATA_9600, slipped, 160))
                        .split(" ", -1));

        assertThat(numbers.stream().filter(number -> !number.equals(IDLE) && !number.equals("19")))
                .containsExactlyElementsOf(groups(0, 40, 1).stream()
                        .filter(number -> !number.equals("19"))
                        .toList());
    }

    @Test
    void framesThatALossTouchedBecomeIdleInTheirPlaces() {
        String frames = "1".repeat(40) + stream(0, 16, RateAdaptorTest::transparent);
        String lossy = frames.substring(0, 640) + "x".repeat(160) + frames.substring(800);

        assertThat(play(Codec.DATA_9600, lossy, 80)).containsExactly("0 1 2 3", "4 5 6 -", "- - 10 11", "12 13 14 15");
    }

    @Test
    void aTransferThatEndsIsFilledUpWithIdleFrames() {
        assertThat(play(Codec.DATA_9600, stream(0, 5, RateAdaptorTest::transparent), 160))
                .containsExactly("0 1 2 3", "4 - - -");
    }

    @ParameterizedTest
    @CsvSource({
        "DATA_9600, 4, 0, 0",
        "DATA_9600, 4, 1, 4",
        "DATA_9600, 4, 2, 4",
        "DATA_9600, 4, 3, 4",
        "DATA_4800, 2, 1, 2",
        "DATA_4800, 2, 2, 2"
    })
    void anRlpFrameStartsATrauFrameFromTheFirstWholeOneOn(Codec codec, int group, int first, int firstWhole) {
        for (String before : List.of("", "1".repeat(123), ("0".repeat(8) + "1".repeat(72)).repeat(5))) {
            assertThat(play(codec, before + stream(first, 40, RateAdaptorTest::nonTransparent), 160))
                    .filteredOn(period -> !period.equals(IDLE))
                    .isEqualTo(groups(firstWhole, 40, group));
        }
    }

    @Test
    void afterAMissingQuarterTheNextRlpFrameIsWhole() {
        String frames =
                stream(0, 21, RateAdaptorTest::nonTransparent) + stream(22, 32, RateAdaptorTest::nonTransparent);

        assertThat(play(Codec.DATA_9600, frames, 160))
                .filteredOn(period -> !period.equals(IDLE))
                .containsExactly(
                        "0 1 2 3", "4 5 6 7", "8 9 10 11", "12 13 14 15", "16 17 18 19", "24 25 26 27", "28 29 30 31");
    }

    @ParameterizedTest
    @EnumSource(names = {"DATA_4800", "DATA_9600"})
    void transparentDataIsNeverReorderedOrDroppedWhateverItsEBits(Codec codec) {
        Random random = new Random(15);
        for (int run = 0; run < 200; run++) {
            String frames = stream(0, 120, number -> v110(number, binary(random.nextInt(8), 3)));

            assertThat(play(codec, frames, 160))
                    .filteredOn(period -> !period.equals(IDLE))
                    .isEqualTo(groups(0, 120, codec == Codec.DATA_4800 ? 2 : 4));
        }
    }
}
