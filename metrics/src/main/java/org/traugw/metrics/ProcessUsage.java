package org.traugw.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The process's CPU time and resident memory, under the names that Prometheus's own clients give them. */
final class ProcessUsage {
    private static final Path STATUS = Path.of("/proc/self/status");
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s+(\\d+) kB");

    private ProcessUsage() {}

    static void register(MeterRegistry registry) {
        FunctionCounter.builder("process.cpu", ProcessHandle.current(), ProcessUsage::cpuSeconds)
                .baseUnit("seconds")
                .description("User and system CPU time spent")
                .register(registry);
        if (Files.isReadable(STATUS)) {
            Gauge.builder("process.resident.memory", ProcessUsage::residentBytes)
                    .baseUnit("bytes")
                    .description("Resident memory")
                    .register(registry);
        }
    }

    private static double cpuSeconds(ProcessHandle process) {
        return process.info()
                .totalCpuDuration()
                .map(time -> time.toMillis() / 1000.0)
                .orElse(0.0);
    }

    private static double residentBytes() {
        try {
            Matcher resident = RESIDENT.matcher(Files.readString(STATUS, StandardCharsets.ISO_8859_1));
            return resident.find() ? 1024.0 * Long.parseLong(resident.group(1)) : Double.NaN;
        } catch (IOException e) {
            return Double.NaN;
        }
    }
}
