package org.traugw.codec.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModeSetTest {
    @ParameterizedTest
    @CsvSource({"5, 5", "'2,7', 2", "'1,4,7', 1", "'0,2,4,7', 2", "'0,1,2,3,4', -1"})
    void theInitialModeIsTheLowestOfUpToThreeAndTheSecondOfFour(String modes, int initial) {
        ModeSet set = ModeSet.of(
                Stream.of(modes.split(",", -1)).mapToInt(Integer::parseInt).toArray());
        assertThat(set.initialMode()).isEqualTo(initial);
        assertThat(set).hasToString(modes);
    }

    @Test
    void aLimitRoundsDownIntoTheSetOrElseToItsLowestMode() {
        ModeSet set = ModeSet.of(2, 4, 7);
        assertThat(IntStream.range(0, 8).map(set::atMost)).containsExactly(2, 2, 2, 2, 4, 4, 4, 7);
        assertThat(IntStream.range(-40, 40).filter(set::contains)).containsExactly(2, 4, 7);
    }

    @Test
    void refusesAnEmptySetAndWhatIsNotAMode() {
        assertThatIllegalArgumentException().isThrownBy(ModeSet::of);
        assertThatIllegalArgumentException().isThrownBy(() -> ModeSet.of(0, 8));
        assertThatIllegalArgumentException().isThrownBy(() -> ModeSet.of(-1, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> ServiceOptions.DEFAULT.withMaxMode(8));
    }
}
