package org.traugw.bench;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Draws cost and delay against calls, side by side. */
final class Plot {
    record Point(int calls, double cpuMicros, double delayMillis) {}

    private static final int WIDTH = 320;
    private static final int HEIGHT = 180;
    private static final int TOP = 36;
    private static final int DIVISIONS = 4;

    private Plot() {}

    static String svg(List<Point> points) {
        return """
                <svg xmlns="http://www.w3.org/2000/svg" width="800" height="264" font-family="sans-serif" font-size="12">
                <rect width="800" height="264" fill="white"/>
                %s%s</svg>
                """.formatted(
                        panel(points, 50, "CPU for a call and frame, µs", Point::cpuMicros),
                        panel(points, 450, "Delay at the 99th percentile, ms", Point::delayMillis));
    }

    private static String panel(List<Point> points, int left, String title, ToDoubleFunction<Point> value) {
        double right = 1000 * Math.ceil(points.get(points.size() - 1).calls / 1000.0);
        double top =
                DIVISIONS * Math.ceil(points.stream().mapToDouble(value).max().orElseThrow() / DIVISIONS);
        StringBuilder svg = new StringBuilder(text(left, 20, "start", title));
        svg.append(text(left + WIDTH / 2, TOP + HEIGHT + 36, "middle", "calls"));
        for (int i = 0; i <= DIVISIONS; i++) {
            int y = TOP + HEIGHT - HEIGHT * i / DIVISIONS;
            svg.append(format("<path d='M%d %dh%d' stroke='#ddd'/>%n", left, y, WIDTH))
                    .append(text(left - 8, y + 4, "end", format("%.0f", top * i / DIVISIONS)))
                    .append(text(
                            left + WIDTH * i / DIVISIONS,
                            TOP + HEIGHT + 18,
                            "middle",
                            format("%.0f", right * i / DIVISIONS)));
        }
        StringBuilder line = new StringBuilder();
        for (Point point : points) {
            double x = left + WIDTH * point.calls / right;
            double y = TOP + HEIGHT - HEIGHT * value.applyAsDouble(point) / top;
            line.append(format("%.1f,%.1f ", x, y));
            svg.append(format("<circle cx='%.1f' cy='%.1f' r='3' fill='#1b8048'/>%n", x, y));
        }
        return svg + format("<polyline points='%s' fill='none' stroke='#1b8048' stroke-width='2'/>%n", line);
    }

    private static String text(int x, int y, String anchor, String text) {
        return format("<text x='%d' y='%d' text-anchor='%s'>%s</text>%n", x, y, anchor, text);
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency for this alone
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
