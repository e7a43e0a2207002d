package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.Samples;

/** A reload of the packaged gateway, as an operator does it. */
class ReloadIT {
    @TempDir
    Path folder;

    private String reload(Loopback site, int status, String... options) throws Exception {
        String[] command = Stream.concat(
                        Stream.of(
                                Project.launcher(),
                                "reload",
                                "127.0.0.1:" + site.http().port()),
                        Stream.of(options))
                .toArray(String[]::new);
        try (Program reload = new Program(folder, command)) {
            assertThat(reload.awaitExit()).as(reload.output()).isEqualTo(status);
            return reload.output();
        }
    }

    private static void edit(Loopback site, String from, String to) throws IOException {
        Files.writeString(site.config(), Files.readString(site.config()).replace(from, to));
    }

    @Test
    void theCommandForetellsAndThenReportsWhatAChangeCosts() throws Exception {
        Loopback site = Loopback.write(folder, "threads: 1");
        edit(site, "http: {", "http: {token: secret, ");
        String token = "--token-file=" + Files.writeString(folder.resolve("token"), "secret\n");
        try (Program gateway = site.start();
                Bsc bsc = new Bsc(site.mgcp())) {
            bsc.create("ds/e1-1/s-2/su16-0");
            bsc.create("ds/e1-1/s-3/su16-0");
            edit(site, "[2, 3]", "[2]");
            edit(site, "threads: 1", "threads: 2");
            String change = "changes in place: timeslots; 1 call on it ends";

            assertThat(reload(site, 1, "--dry-run")).contains("needs the bearer token");
            assertThat(reload(site, 0, "--dry-run", token))
                    .contains(change, "threads needs a restart", "calls that would end 1");
            assertThat(site.http().metric("calls")).isEqualTo(2);
            assertThat(reload(site, 0, token)).contains(change, "reloaded: changes 1, calls ended 1");
            assertThat(site.http().metric("calls")).isOne();
            gateway.awaitUntil(() -> gateway.output().contains(change));

            edit(site, "octoi", "octio");
            assertThat(reload(site, 2, "--dry-run", token)).contains("did you mean 'octoi'?");
            assertThat(site.http().metric("reload_failed")).isZero();
        }
    }

    @Test
    void aWatchedFileTunesALineUnderItsCallsWithoutALostFrame() throws Exception {
        Loopback site = Loopback.write(folder, "reload-on-change: true");
        edit(site, "rtp: {", "rtp: {jitter-buffer: {min-ms: 460, max-ms: 500}, ");
        Config config = ConfigFile.load(site.config());
        List<Endpoint> endpoints = Load.endpoints(config, Rate.KBIT_16);
        try (Program gateway = site.start();
                Load load = new Load(config)) {
            load.connect(endpoints);
            for (Endpoint endpoint : endpoints) {
                load.call(endpoint, Samples.random(Codec.EFR, Rate.KBIT_16), PayloadFormat.STANDARD, Integer.MAX_VALUE);
            }
            gateway.awaitUntil(() -> load.result().downlinkIntact() > 100);

            edit(site, "[2, 3]", "[2-31], dscp: 10, round-trip-ms: 300, allow: [127.0.0.1]");
            gateway.awaitUntil(
                    () -> gateway.output().contains("changes in place: timeslots, allow, dscp, round-trip-ms"));
            long before = load.result().downlinkIntact();
            gateway.awaitUntil(() -> load.result().downlinkIntact() > before + 400);

            assertThat(load.finish().lost()).isZero();
            assertThat(site.http().metric("tunnel_events_total", "connected")).isOne();
        }
    }
}
