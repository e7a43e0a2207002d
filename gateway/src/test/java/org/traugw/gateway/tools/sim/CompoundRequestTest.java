package org.traugw.gateway.tools.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.traugw.codec.procedure.TimeAlignment;

/** TS 48.061 6.6.1.2.1, at the BTS. Shifts count steps of 125 µs. */
class CompoundRequestTest {
    private static List<Integer> requests(CompoundRequest request, int needed, int frames) {
        return IntStream.range(0, frames)
                .mapToObj(i -> TimeAlignment.order(request.next(needed), 0))
                .toList();
    }

    @Test
    void everyDelayIsMadeOfAtMostFiveRequestsOfTheTableAndThenNoneFollow() {
        for (int delay = 2; delay < 160; delay += 2) {
            List<Integer> sent = requests(new CompoundRequest(), delay, 40);
            List<Integer> compound = sent.subList(0, sent.indexOf(0));
            assertThat(compound).hasSizeBetween(1, 5).isSubsetOf(-2, 2, 4, 8, 24, 48, 72);
            assertThat(compound.stream().mapToInt(n -> n).sum()).isEqualTo(delay);
            assertThat(sent.subList(compound.size(), 40)).containsOnly(0);
        }
    }

    @Test
    void itAsksAgainWhenTtaRunsOutOrTheLastRequestWasApplied() {
        CompoundRequest request = new CompoundRequest();
        assertThat(requests(request, 8, 60)).filteredOn(shift -> shift != 0).containsExactly(8, 8);
        assertThat(requests(request, 0, 1)).containsExactly(0);
        assertThat(requests(request, -4, 3)).containsExactly(-2, -2, 0);
    }
}
