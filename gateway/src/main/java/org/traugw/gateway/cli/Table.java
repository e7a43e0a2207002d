package org.traugw.gateway.cli;

import static org.traugw.gateway.text.Names.printable;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Text in aligned columns. */
final class Table {
    private final List<String> headings = new ArrayList<>();
    private final Set<String> optional = new HashSet<>();
    private final List<List<String>> rows = new ArrayList<>();

    Table(String... headings) {
        columns(headings);
    }

    Table columns(String... more) {
        headings.addAll(List.of(more));
        return this;
    }

    /** Adds columns that are left out if they have nothing but dashes. */
    Table optional(String... more) {
        optional.addAll(List.of(more));
        return columns(more);
    }

    void add(Object... cells) {
        rows.add(Stream.of(cells).map(cell -> printable(cell.toString())).toList());
    }

    /** Prints nothing if there is only the heading. */
    void print(PrintWriter out) {
        if (rows.isEmpty()) {
            return;
        }
        int[] widths = IntStream.range(0, headings.size()).map(this::width).toArray();
        for (List<String> row :
                Stream.concat(Stream.of(headings), rows.stream()).toList()) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                if (widths[i] > 0) {
                    line.append(row.get(i))
                            .append(" ".repeat(widths[i] - row.get(i).length()));
                }
            }
            out.println(line.toString().stripTrailing());
        }
        out.println();
    }

    /** Returns a column's width with its gap, or 0 if it is left out. */
    private int width(int column) {
        String heading = headings.get(column);
        List<String> cells = rows.stream().map(row -> row.get(column)).toList();
        if (optional.contains(heading) && cells.stream().allMatch(ApiText.NONE::equals)) {
            return 0;
        }
        return 2 + cells.stream().mapToInt(String::length).reduce(heading.length(), Math::max);
    }
}
