package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    /** The night before, the clocks went forward. */
    private static final ZonedDateTime NOW = ZonedDateTime.parse("2026-03-29T12:00+02:00[Europe/Berlin]");

    @ParameterizedTest
    @CsvSource(textBlock = """
            10m,                        2026-03-29T09:50:00Z
            10 min ago,                 2026-03-29T09:50:00Z
            -90s,                       2026-03-29T09:58:30Z
            1h30m,                      2026-03-29T08:30:00Z
            1D,                         2026-03-28T10:00:00Z
            9:05,                       2026-03-29T07:05:00Z
            14:05:30,                   2026-03-28T13:05:30Z
            2026-01-31,                 2026-01-30T23:00:00Z
            2026-01-31 9:05,            2026-01-31T08:05:00Z
            2026-01-31T14:05:00.123Z,   2026-01-31T14:05:00.123Z
            2026-01-31T14:05-03:00,     2026-01-31T17:05:00Z
            """)
    void aTimeIsReadInTheTerminalsZone(String text, Instant meant) {
        assertThat(Times.parse(text, NOW)).isEqualTo(meant);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "10", "1.5h", "10ms", "25:00", "2026-02-30", "31.1.2026", "99999999999999999999d"})
    void whatCouldBeMisreadIsRefused(String text) {
        assertThatThrownBy(() -> Times.parse(text, NOW)).hasMessageStartingWith("expected a time such as");
    }

    @Test
    void aTimeHasItsDateUnlessItIsTodays() {
        assertThat(Times.format(Instant.parse("2026-03-28T23:00:00Z"), NOW)).isEqualTo("00:00:00");
        assertThat(Times.format(Instant.parse("2026-03-28T22:59:59Z"), NOW)).isEqualTo("2026-03-28 23:59:59");
        assertThat(Stream.of(59, 61, 3660, 90_000).map(seconds -> Times.format(Duration.ofSeconds(seconds))))
                .containsExactly("59 s", "1 min 1 s", "1 h 1 min", "1 d 1 h");
    }
}
