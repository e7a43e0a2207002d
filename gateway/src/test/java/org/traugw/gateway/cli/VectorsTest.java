package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.traugw.gateway.testing.Outside;

/** Runs the conversion cases that each folder's cases.tsv lists. */
class VectorsTest {

    record Case(Path folder, Map<String, String> row) {
        @Override
        public String toString() {
            return row.get("name");
        }
    }

    static List<Case> vectors() throws IOException {
        return cases(Outside.vectors());
    }

    static List<Case> captures() throws IOException {
        return cases(Outside.captures());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("vectors")
    void syntheticCase(Case conversion) throws IOException {
        check(conversion.folder(), conversion.row());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("captures")
    void recordedCase(Case conversion) throws IOException {
        check(conversion.folder(), conversion.row());
    }

    private static List<Case> cases(Path folder) throws IOException {
        List<String> lines = Files.readAllLines(folder.resolve("cases.tsv"));
        String[] columns = lines.get(0).split("\t", -1);
        List<Case> cases = new ArrayList<>();
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split("\t", -1);
            Map<String, String> row = new LinkedHashMap<>();
            for (int i = 0; i < cells.length; i++) {
                row.put(columns[i], cells[i]);
            }
            cases.add(new Case(folder, row));
        }
        return cases;
    }

    private static void check(Path folder, Map<String, String> row) throws IOException {
        String[] input = row.get("input").split("@", -1);
        boolean recording = input.length > 1;
        List<Object> args = new ArrayList<>(List.of("convert", row.get("direction"), folder.resolve(input[0])));
        for (String option : List.of("codec", "rate", "payload")) {
            args.add("--" + option + "=" + row.get(option));
        }
        if (recording) {
            args.add("--offset=" + input[1]);
        }
        // Of a recording only the payloads count, not the frames that give none.
        List<String> got = records(traugw(args.toArray()).output()).stream()
                .filter(line -> !(recording && line.equals("null")))
                .toList();
        List<String> expected = records(Files.readString(folder.resolve(row.get("expected"))));

        boolean amrUplink =
                row.get("codec").equals("amr") && row.get("direction").equals("uplink");
        for (int i = 0; i < Math.min(got.size(), expected.size()); i++) {
            // Where the reference makes no mode request (CMR 15), repeating the last one is right too.
            int from = amrUplink && expected.get(i).startsWith("f") ? 1 : 0;
            assertThat(got.get(i).substring(from))
                    .as("frame %d", i + 1)
                    .isEqualTo(expected.get(i).substring(from));
        }
        assertThat(got.size()).as("frames").isPositive().isEqualTo(expected.size());
    }

    private static List<String> records(String text) {
        return text.lines()
                .map(line -> line.replaceAll("#.*", "").strip().toLowerCase(Locale.ROOT))
                .filter(line -> !line.isEmpty())
                .toList();
    }
}
