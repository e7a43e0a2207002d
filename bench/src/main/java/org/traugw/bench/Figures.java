package org.traugw.bench;

import org.HdrHistogram.Histogram;

/**
 * What one stretch of load cost.
 *
 * @param cpuMicros of the whole process, for one call and 20 ms
 * @param delays in microseconds
 */
record Figures(double cpuMicros, Histogram delays) {
    /** Returns the processor time that a process has used, in all its threads and in the kernel. */
    static long cpuNanos(Process process) {
        return cpuNanos(process.toHandle());
    }

    static long cpuNanos(ProcessHandle process) {
        return process.info().totalCpuDuration().orElseThrow().toNanos();
    }

    /** Measures a process for some seconds, and returns its microseconds for each of so many calls and 20 ms. */
    static double measure(Process process, int calls, int seconds) throws InterruptedException {
        long start = System.nanoTime();
        long before = cpuNanos(process);
        Thread.sleep(1000L * seconds);
        return 20_000.0 * (cpuNanos(process) - before) / (System.nanoTime() - start) / calls;
    }

    double millis(double percentile) {
        return delays.getValueAtPercentile(percentile) / 1e3;
    }
}
