package org.traugw.gateway.testing;

import java.util.Arrays;
import java.util.List;

/** Reads Prometheus text. */
public final class Metrics {
    private Metrics() {}

    /** Sums the series of {@code traugw_NAME} that have all the given label values. There must be one. */
    public static long sum(String exposition, String name, String... values) {
        List<String> series = exposition
                .lines()
                .filter(line -> line.startsWith("traugw_" + name + "{") || line.startsWith("traugw_" + name + " "))
                .filter(line -> Arrays.stream(values).allMatch(value -> line.contains("=\"" + value + "\"")))
                .toList();
        if (series.isEmpty()) {
            throw new AssertionError("no series " + name + Arrays.toString(values));
        }
        return Math.round(series.stream()
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum());
    }
}
