package org.traugw.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The metrics of one line. The media path writes plain counters, which Micrometer reads when it is scraped. */
public final class LineMetrics implements AutoCloseable {
    private static final List<String> DIRECTIONS = List.of("uplink", "downlink");

    private final MeterRegistry registry;
    private final Tags line;
    private final Tally tally = new Tally();
    private final List<Meter> meters = new ArrayList<>();

    LineMetrics(MeterRegistry registry, int number) {
        this.registry = registry;
        line = Tags.of("line", Integer.toString(number));
        for (Event event : Event.values()) {
            meters.add(FunctionCounter.builder(event.family().metric(), tally, t -> (double) t.get(event))
                    .description(event.family().help())
                    .tags(tags(event.family(), event.labelValues()))
                    .register(registry));
        }
    }

    public Tally tally() {
        return tally;
    }

    /** Registers a counter for each direction and value: the uplink's is at {@code 2 * i}, the downlink's next to it. */
    public Counters byDirection(Family family, List<String> values) {
        Counters counters = new Counters(2 * values.size());
        for (int i = 0; i < 2 * values.size(); i++) {
            int index = i;
            meters.add(FunctionCounter.builder(family.metric(), counters, c -> (double) c.get(index))
                    .description(family.help())
                    .tags(tags(family, List.of(DIRECTIONS.get(i % 2), values.get(i / 2))))
                    .register(registry));
        }
        return counters;
    }

    /** Registers a gauge for each value of a label. */
    public Counters gauges(String name, String help, String label, List<String> values) {
        Counters gauges = new Counters(values.size());
        for (int i = 0; i < values.size(); i++) {
            int index = i;
            meters.add(Gauge.builder("traugw." + name, () -> gauges.get(index))
                    .description(help)
                    .tags(line.and(label, values.get(i)))
                    .register(registry));
        }
        return gauges;
    }

    /** Registers a histogram of seconds. It is for samples, and too slow for every frame. */
    public DoubleConsumer histogram(String name, String help, double... bounds) {
        SecondsHistogram histogram = SecondsHistogram.register(registry, name, help, line, bounds);
        meters.add(histogram.timer());
        return histogram;
    }

    private Tags tags(Family family, List<String> values) {
        Tags tags = line;
        for (int i = 0; i < values.size(); i++) {
            tags = tags.and(family.labels().get(i), values.get(i));
        }
        return tags;
    }

    /** Takes the line out of the exposition. */
    @Override
    public void close() {
        meters.forEach(registry::remove);
    }
}
