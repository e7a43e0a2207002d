package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.testing.Metrics;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Sound;

/** One call of the packaged lab, under Debian's Osmocom programs with Osmux. */
class OsmuxLabIT {
    @Test
    void aCallGoesOverOsmuxWhenTheMscAsksForIt(@TempDir Path folder) throws Exception {
        Stream.of("osmo-bsc", "osmo-msc", "osmo-hlr", "osmo-stp", "osmo-mgw").forEach(Outside::program);
        Sound.require();
        Path out = folder.resolve("out");
        try (Program lab = new Program(folder, Project.launcher(), "lab", "--osmux", "--out", out.toString())) {
            assertThat(lab.awaitExit(Duration.ofMinutes(2))).as(lab.output()).isZero();
            assertThat(lab.output().lines().filter(line -> line.matches(".* heard (\\d+) of \\1 frames.*")))
                    .hasSize(2);
        }

        String metrics = Files.readString(out.resolve("call-1-amr-metrics.txt"));
        assertThat(Metrics.sum(metrics, "osmux_datagrams_total", "downlink")).isGreaterThan(100);
        assertThat(Metrics.sum(metrics, "osmux_datagrams_total", "uplink"))
                .isBetween(25L, Metrics.sum(metrics, "rtp_packets_total", "uplink") / 4);
    }
}
