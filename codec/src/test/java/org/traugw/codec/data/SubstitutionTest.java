package org.traugw.codec.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

class SubstitutionTest {
    private static long bits(String text) {
        return Long.parseLong(text.replace(" ", ""), 2);
    }

    /** Fields with few ones, so that runs of zeros abound. */
    @Provide
    Arbitrary<Long> field() {
        return Arbitraries.integers()
                .between(0, 35)
                .list()
                .ofMaxSize(12)
                .map(ones -> ones.stream().mapToLong(bit -> 1L << bit).reduce(0, (a, b) -> a | b));
    }

    @Provide
    Arbitrary<List<Long>> fields() {
        return field().list().ofSize(8);
    }

    @ParameterizedTest
    @CsvSource({
        "1011 00000000 110100111010110011101011, 0 11001011 1011 110100111010110011101011",
        "00000000 000101 00000000 1 00000000 11011, 0 10000011 10011111 000101 11110001 1 11011",
        "00000000 00000000 00000000 00000000 0000, 0 10000011 10010011 10100011 11110011 0000",
        "0000000 1 0000000 1 0000000 1 0000000 1 0000, 1 0000000 1 0000000 1 0000000 1 0000000 1 0000"
    })
    void eachRunGivesWayToItsPosition(String in, String out) {
        assertThat(Substitution.encode(bits(in))).isEqualTo(bits(out));
        assertThat(Substitution.decode(bits(out))).isEqualTo(bits(in));
    }

    @ParameterizedTest
    @ValueSource(strings = {"01000011", "11000010", "11000001", "11111101", "10111011", "10000011 11000011"})
    void aPositionThatNoEncoderMakesSpoilsTheField(String start) {
        String field = (start.replace(" ", "") + "1".repeat(36)).substring(0, 36);

        assertThat(Substitution.decode(bits(field))).isEqualTo(Substitution.SPOILED);
    }

    @Property(seed = "48020", tries = 20_000)
    void substitutionIsReversible(@ForAll("field") long data) {
        assertThat(Substitution.decode(Substitution.encode(data))).isEqualTo(data);
    }

    @Property(seed = "48020", tries = 3_000)
    void framesInARowHoldNoFalseSyncPattern(@ForAll("fields") List<Long> fields) {
        TrafficFrame frame = new TrafficFrame();
        frame.start(Codec.DATA_14400, FrameClass.DATA);
        for (int i = 0; i < 8; i++) {
            Bits.set(frame.bits(), 36 * i, 36, fields.get(i));
        }
        long[] words = new long[5];
        ATrauFrame.write(frame, Direction.UPLINK, words);
        StringBuilder one = new StringBuilder();
        for (int i = 0; i < 320; i++) {
            one.append(Bits.get(words, i, 1));
        }
        String two = one.toString().repeat(2);

        assertThat(two.indexOf("0".repeat(16) + "1", 1)).isEqualTo(320);
        assertThat(two).as("two V.110 frames").doesNotContainPattern("(0{8}(1.{7}){9}){2}");
    }
}
