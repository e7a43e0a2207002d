package org.traugw.codec.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PermutationTest {
    private final Random random = new Random(860);

    @Test
    void anyNumberOfBitsReachAnyPlacesAndTheRestIsCleared() {
        for (int count = 0; count <= 320; count++) {
            int[] from = places(count);
            int[] to = places(count);
            Permutation permutation = new Permutation(from, to);
            for (int round = 0; round < 20; round++) {
                long[] in = random.longs(5).toArray();
                long[] expected = new long[5];
                for (int i = 0; i < count; i++) {
                    Bits.set(expected, to[i], 1, Bits.get(in, from[i], 1));
                }
                long[] out = random.longs(5).toArray();
                permutation.apply(in, out);
                assertThat(out).as("%d moves", count).isEqualTo(expected);
            }
        }
    }

    private int[] places(int count) {
        List<Integer> all = new ArrayList<>(IntStream.range(0, 320).boxed().toList());
        Collections.shuffle(all, random);
        return all.stream().limit(count).mapToInt(Integer::intValue).toArray();
    }
}
