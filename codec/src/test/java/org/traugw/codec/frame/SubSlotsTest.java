package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.traugw.codec.Rate;

class SubSlotsTest {
    /** One bit at a time, as I.460 words it. */
    private static long bitsOf(SubSlot subSlot, byte[] octets, int count) {
        long bits = 0;
        for (int i = 0; i < count; i++) {
            for (int bit = 0; bit < subSlot.rate().width(); bit++) {
                bits = (bits << 1) | ((octets[i] >> (7 - subSlot.offset() - bit)) & 1);
            }
        }
        return bits;
    }

    @Property(seed = "460")
    void splitsAndMergesEverySubSlot(
            @ForAll @Size(32) byte[] octets, @ForAll @IntRange(min = 1, max = 32) int count, @ForAll Rate rate) {
        SubSlots split = new SubSlots();
        split.split(octets, 0, count);
        SubSlots merged = new SubSlots();
        merged.clear(count);
        for (int offset = 0; offset < 8; offset += rate.width()) {
            SubSlot subSlot = new SubSlot(rate, offset);
            assertThat(split.get(subSlot)).isEqualTo(bitsOf(subSlot, octets, count));
            merged.set(subSlot, split.get(subSlot));
        }
        byte[] out = new byte[40];
        merged.merge(out, 0);
        assertThat(out).isEqualTo(Arrays.copyOf(Arrays.copyOf(octets, count), 40));
    }

    @Property(seed = "460")
    void tellsWhichBitsDiffer(
            @ForAll byte steady,
            @ForAll byte other,
            @ForAll @IntRange(min = 1, max = 32) int count,
            @ForAll @IntRange(max = 31) int at) {
        byte[] octets = new byte[32];
        Arrays.fill(octets, steady);
        octets[at] = other;
        SubSlots subSlots = new SubSlots();
        subSlots.split(octets, 0, count);
        assertThat(subSlots.differences(steady)).isEqualTo(at < count ? (steady ^ other) & 0xff : 0);
    }
}
