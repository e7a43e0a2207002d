package org.traugw.gateway.config;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.traugw.gateway.text.InputException;

/** Configurations for the tests of their reading. */
public final class Samples {
    static final Path ROOT = Path.of(System.getProperty("traugw.root"));

    private Samples() {}

    public static Path file(String name) {
        return ROOT.resolve("gateway/src/test/resources/config").resolve(name);
    }

    /** Returns a file of like sites, of which all but the first, on line 2, are merged from that. */
    public static String sites(int count, String keys) {
        return "tunnels:\n  - &site {line: 0, account: s0, type: octoi, " + keys + "}\n"
                + IntStream.range(1, count)
                        .mapToObj("  - {<<: *site, line: %d, account: s%<d}\n"::formatted)
                        .collect(Collectors.joining());
    }

    /** Returns the errors of a text that has to be refused. */
    static List<String> errors(String text) {
        InputException refusal = catchThrowableOfType(InputException.class, () -> ConfigFile.parse(text, Map.of()));
        return String.valueOf(Objects.requireNonNull(refusal, "it was accepted").getMessage())
                .lines()
                .toList();
    }
}
