package org.traugw.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;

/** It is a timer, because a distribution summary rounds each sample up to a whole number before it picks the bucket. */
record SecondsHistogram(Timer timer) implements DoubleConsumer {
    static SecondsHistogram register(MeterRegistry registry, String name, String help, Tags tags, double... bounds) {
        return new SecondsHistogram(Timer.builder("traugw." + name)
                .description(help)
                .tags(tags)
                .serviceLevelObjectives(Arrays.stream(bounds)
                        .mapToObj(bound -> Duration.ofNanos(nanos(bound)))
                        .toArray(Duration[]::new))
                .register(registry));
    }

    @Override
    public void accept(double seconds) {
        timer.record(nanos(Math.max(0, seconds)), TimeUnit.NANOSECONDS);
    }

    private static long nanos(double seconds) {
        return Math.round(seconds * 1e9);
    }
}
