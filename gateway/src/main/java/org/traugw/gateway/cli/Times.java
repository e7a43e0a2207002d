package org.traugw.gateway.cli;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Pattern;
import org.traugw.gateway.text.Names;

/** Times as people type and read them, which is in the terminal's zone. */
final class Times {
    private static final Pattern SPAN = Pattern.compile("(\\d{1,6}) ?(s|min|m|h|d) ?");
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

    private Times() {}

    /**
     * Reads a span before now, a time of day as its last occurrence, or a date with or without a time and a zone.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    static Instant parse(String text, ZonedDateTime now) {
        String span = text.strip().toLowerCase(Locale.ROOT).replaceFirst("^-| ago$", "");
        if (span.matches("(" + SPAN + "){1,4}")) {
            return now.toInstant().minus(span(span));
        }
        String iso = text.strip().toUpperCase(Locale.ROOT).replace(' ', 'T').replaceFirst("(^|T)(\\d:)", "$10$2");
        try {
            if (!iso.contains("-")) {
                ZonedDateTime today = now.with(LocalTime.parse(iso));
                return (today.isAfter(now) ? today.minusDays(1) : today).toInstant();
            }
            if (!iso.contains("T")) {
                return LocalDate.parse(iso).atStartOfDay(now.getZone()).toInstant();
            }
            return iso.matches(".*T.*[-+Z].*")
                    ? OffsetDateTime.parse(iso).toInstant()
                    : LocalDateTime.parse(iso).atZone(now.getZone()).toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    "expected a time such as 10m, 1h30m, 14:05, '2026-01-31 14:05' or 2026-01-31T14:05Z, not "
                            + Names.quote(text),
                    e);
        }
    }

    private static Duration span(String text) {
        return SPAN.matcher(text)
                .results()
                .map(part -> Duration.of(
                        Long.parseLong(part.group(1)),
                        switch (part.group(2)) {
                            case "s" -> ChronoUnit.SECONDS;
                            case "h" -> ChronoUnit.HOURS;
                            case "d" -> ChronoUnit.DAYS;
                            default -> ChronoUnit.MINUTES;
                        }))
                .reduce(Duration.ZERO, Duration::plus);
    }

    /** Leaves the date out if it is today's. */
    static String format(Instant time, ZonedDateTime now) {
        ZonedDateTime local = time.atZone(now.getZone());
        return (local.toLocalDate().equals(now.toLocalDate()) ? "" : local.toLocalDate() + " ") + CLOCK.format(local);
    }

    /** Returns the two largest units, as in {@code 3 h 12 min}. */
    static String format(Duration span) {
        if (span.toDays() > 0) {
            return span.toDays() + " d " + span.toHoursPart() + " h";
        }
        if (span.toHours() > 0) {
            return span.toHours() + " h " + span.toMinutesPart() + " min";
        }
        return (span.toMinutes() > 0 ? span.toMinutes() + " min " : "") + span.toSecondsPart() + " s";
    }
}
