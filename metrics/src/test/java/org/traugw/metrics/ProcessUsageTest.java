package org.traugw.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class ProcessUsageTest {
    private static double value(String scrape, String name) {
        return scrape.lines()
                .filter(line -> line.startsWith(name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void cpuTimeAndResidentMemoryHaveTheirUsualNamesAndUnits() {
        try (GatewayMetrics metrics = new GatewayMetrics()) {
            metrics.addSystem();
            double thisThread = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
            String scrape = metrics.scrape();
            double allCores = Runtime.getRuntime().availableProcessors()
                    * (1 + ManagementFactory.getRuntimeMXBean().getUptime() / 1e3);

            assertThat(scrape).contains("# TYPE process_cpu_seconds_total counter");
            assertThat(value(scrape, "process_cpu_seconds_total")).isBetween(thisThread / 2, allCores);
            assertThat(value(scrape, "process_resident_memory_bytes")).isBetween(2e7, 2e10);
        }
    }
}
