package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.hex;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.octets;
import static org.traugw.codec.BitStrings.with;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.traugw.codec.Rate;

class SubSlotTest {
    static Stream<SubSlot> subSlots() {
        return Stream.of(Rate.values())
                .flatMap(rate ->
                        IntStream.range(0, 8 / rate.width()).mapToObj(i -> new SubSlot(rate, i * rate.width())));
    }

    @ParameterizedTest
    @MethodSource("subSlots")
    void splitsAndMergesAsBitByBitForEveryCountAndDistanceFromTheArraysEnd(SubSlot slot) {
        Random random = new Random(460);
        int width = slot.rate().width();
        for (int count = 1; count <= SubSlot.MAX_OCTETS; count++) {
            for (int after = 0; after <= 8; after++) {
                int at = random.nextInt(9);
                String timeslot = noise(random, 8 * (at + count + after));
                long fresh = random.nextLong();
                String split = "";
                String merged = timeslot;
                for (int i = 0; i < count; i++) {
                    int place = 8 * (at + i) + slot.offset();
                    split += timeslot.substring(place, place + width);
                    merged = with(merged, place, binary(fresh >>> ((count - 1 - i) * width), width));
                }
                byte[] octets = octets(timeslot);
                assertThat(slot.split(octets, at, count)).isEqualTo(Long.parseUnsignedLong(split, 2));
                slot.merge(fresh, octets, at, count);
                assertThat(octets).isEqualTo(octets(merged));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 10101010", "2, 00000000", "4, 00000000", "6, 00000000"})
    void subSlotsAreNotTakenFromTheWrongEndOfTheOctet(int offset, String expected) {
        long bits = new SubSlot(Rate.KBIT_16, offset).split(octets(hex("80808080")), 0, 4);
        assertThat(binary(bits, 8)).isEqualTo(expected);
    }

    @Test
    void overlapsOnlyTheSubSlotsThatShareABit() {
        assertThat(subSlots().filter(new SubSlot(Rate.KBIT_16, 2)::overlaps).map(SubSlot::toString))
                .containsExactly("su16-2", "su8-2", "su8-3");
    }

    @ParameterizedTest
    @CsvSource({"KBIT_16, 1", "KBIT_16, 7", "KBIT_16, 8", "KBIT_8, -1", "KBIT_8, 8"})
    void refusesAnOffsetThatI460DoesNotHave(Rate rate, int offset) {
        assertThatIllegalArgumentException().isThrownBy(() -> new SubSlot(rate, offset));
    }
}
