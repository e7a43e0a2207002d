package org.traugw.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.core.metrics.Histogram;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** All the metrics of one gateway. Thread-safe. */
public final class GatewayMetrics implements AutoCloseable {
    public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics collector = new JvmGcMetrics();

    public GatewayMetrics() {
        // These two names break Prometheus's conventions.
        registry.config()
                .meterFilter(MeterFilter.denyNameStartsWith("process.cpu.time"))
                .meterFilter(MeterFilter.denyNameStartsWith("system.cpu.count"));
    }

    /** Adds the metrics of the JVM, the process and the kernel. */
    public void addSystem() {
        collector.bindTo(registry);
        new JvmMemoryMetrics().bindTo(registry);
        new JvmThreadMetrics().bindTo(registry);
        new ProcessorMetrics().bindTo(registry);
        new FileDescriptorMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        ProcessUsage.register(registry);
        FunctionCounter.builder("traugw.kernel.dropped.packets", this, unused -> (double) KernelDrops.read())
                .description("UDP datagrams dropped at full sockets, in the whole network namespace")
                .register(registry);
    }

    public LineMetrics line(int number) {
        return new LineMetrics(registry, number);
    }

    /** Registers a gauge of the whole gateway. Labels are given as name, value, name, value. */
    public void gauge(String name, String help, Supplier<Number> value, String... labels) {
        Gauge.builder("traugw." + name, value).description(help).tags(labels).register(registry);
    }

    /** Returns the increment of a counter of the whole gateway, which any thread may call. */
    public Runnable counter(String name, String help, String... labels) {
        return Counter.builder("traugw." + name).description(help).tags(labels).register(registry)::increment;
    }

    /** Registers a counter of the whole gateway that is kept elsewhere. */
    public void counter(String name, String help, LongSupplier value) {
        FunctionCounter.builder("traugw." + name, this, unused -> (double) value.getAsLong())
                .description(help)
                .register(registry);
    }

    /** Returns the increment of counters of the whole gateway: one for each constant, which is its label in lower case. */
    public <E extends Enum<E>> Consumer<E> counters(String name, String help, String label, Class<E> values) {
        List<Runnable> counters = Arrays.stream(values.getEnumConstants())
                .map(value -> counter(name, help, label, value.name().toLowerCase(Locale.ROOT)))
                .toList();
        return value -> counters.get(value.ordinal()).run();
    }

    /** Returns what takes the seconds by which each tick of an event loop was late. */
    public DoubleConsumer loopLateness(int loop) {
        double[] bounds = {0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.5};
        Tags tags = Tags.of("loop", Integer.toString(loop));
        return SecondsHistogram.register(
                registry, "loop.lateness", "How late the event loop's 10 ms timer runs", tags, bounds);
    }

    /** Histograms of one name. */
    @FunctionalInterface
    public interface Histograms {
        /** Returns what takes the samples of the one with these label values. */
        DoubleConsumer of(String... values);
    }

    /** Registers histograms of plain numbers. They are Prometheus's own, as Micrometer's round a sample up to a whole one. */
    public Histograms histograms(String name, String help, double[] bounds, String... labels) {
        Histogram histogram = Histogram.builder()
                .name(("traugw." + name).replace('.', '_'))
                .help(help)
                .labelNames(labels)
                .classicOnly()
                .classicUpperBounds(bounds)
                .withoutExemplars()
                .register(registry.getPrometheusRegistry());
        return values -> histogram.labelValues(values)::observe;
    }

    /** Returns the Prometheus text exposition. */
    public String scrape() {
        return registry.scrape();
    }

    @Override
    public void close() {
        collector.close();
        registry.close();
    }
}
