package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Sound;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.Samples;

/** The packaged gateway on a host with less to give than the one that it was written on. */
class HostLimitsIT {
    @TempDir
    Path folder;

    private Program start(Loopback site, String prelude) throws IOException {
        return launch(site, prelude).awaitUntil(() -> site.http().get("/readyz").statusCode() == 200);
    }

    private Program launch(Loopback site, String prelude) throws IOException {
        return new Program(
                folder,
                "sh",
                "-c",
                prelude + " exec \"$0\" run \"$1\"",
                Project.launcher(),
                site.config().toString());
    }

    private String stingy(String setting) {
        Path library = folder.resolve("stingy-host.so");
        Outside.run(
                "gcc", "-Wall", "-Werror", "-shared", "-fPIC", "-o", library.toString(), "src/test/c/stingy-host.c");
        return "LD_PRELOAD=" + library + " " + setting;
    }

    private static void addFullLines(Loopback site, int count) throws IOException {
        String entry = ", {line: %d, type: octoi, account: a%<d, timeslots: [1-31], listen: \"127.0.0.1:"
                + (site.mgcp() + 1) + "\"}";
        String more = IntStream.range(0, count)
                .mapToObj(line -> entry.formatted(100 + line))
                .collect(Collectors.joining());
        Files.writeString(
                site.config(), Files.readString(site.config()).replaceFirst("(?m)^(tunnels: .*)]$", "$1" + more + "]"));
    }

    @Test
    void withNoThreadToSpareATranscodedCallIsRefusedAndTheOthersGoOn() throws Exception {
        Sound.require();
        Loopback site = Loopback.write(folder, "threads: 2");
        Path limit = folder.resolve("limit");
        Config config = ConfigFile.load(site.config());
        List<Endpoint> endpoints = Load.endpoints(config, Rate.KBIT_16);
        Program gateway = start(site, stingy("STINGY_NO_THREADS=" + limit));
        try (gateway;
                Load load = new Load(config)) {
            load.connect(endpoints);
            load.call(
                    endpoints.get(0),
                    Samples.random(Codec.EFR, Rate.KBIT_16),
                    PayloadFormat.STANDARD,
                    Integer.MAX_VALUE);
            addFullLines(site, 1);
            Files.createFile(limit);

            assertThatThrownBy(() -> load.transcodedCall(endpoints.get(1), Samples.of(Codec.FR), new byte[160]))
                    .hasMessageContaining("403");
            assertThat(site.http().send("POST", "/api/v1/reload", "").body()).contains("no further media loop");

            Files.delete(limit);
            load.transcodedCall(endpoints.get(1), Samples.of(Codec.FR), new byte[160]);
            long before = load.result().uplinkIntact();
            await().atMost(Program.PATIENCE).until(() -> load.result().uplinkIntact() > before + 50);
            assertThat(site.http().send("POST", "/api/v1/reload", "").statusCode())
                    .isEqualTo(200);
            assertThat(site.http().get("/healthz").statusCode()).isEqualTo(200);
        }
    }

    @Test
    void aSmallReceiveBufferAndFewFilesAreEachWarnedOfOnceWithTheRemedy() throws Exception {
        Loopback site = Loopback.write(folder, "");
        try (Program gateway = start(site, "ulimit -n 120; " + stingy("STINGY_RMEM_MAX=212992"))) {
            gateway.awaitUntil(() -> gateway.output().contains("is ready"));

            assertThat(gateway.output())
                    .containsOnlyOnce("sysctl -w net.core.rmem_max=4194304")
                    .containsOnlyOnce("the process may open 120 files");
        }
    }

    @Test
    void withoutATemporaryFolderTheFallBackToNioIsExplained() throws Exception {
        Loopback site = Loopback.write(folder, "");
        try (Program gateway = start(site, "JAVA_OPTS='-Dio.netty.native.workdir=/proc'")) {
            gateway.awaitUntil(() -> gateway.output().contains("is ready on nio"));

            assertThat(gateway.output()).containsPattern("WARN +running on NIO.*temporary folder: .*/proc");
        }
    }

    @Test
    void manyProcessorsStartNoMoreLoopsThanThereAreLines() throws Exception {
        Loopback site = Loopback.write(folder, "");
        Program gateway = start(site, "JAVA_OPTS=-XX:ActiveProcessorCount=64");
        try (gateway) {
            assertThat(loops(site)).isOne();

            addFullLines(site, 2);
            site.http().send("POST", "/api/v1/reload", "");

            assertThat(loops(site)).isEqualTo(3);
        }
    }

    private static long loops(Loopback site) {
        return site.http()
                .get("/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith("traugw_loop_lateness_seconds_count"))
                .count();
    }

    @Test
    void moreLinesThanTheHeapHoldsAreRefusedInAReloadAndAtTheStart() throws Exception {
        Loopback site = Loopback.write(folder, "");
        Program gateway = start(site, "");
        try (gateway;
                Bsc bsc = new Bsc(site.mgcp())) {
            addFullLines(site, 319);

            HttpResponse<String> refusal = site.http().send("POST", "/api/v1/reload", "");

            assertThat(refusal.statusCode()).isEqualTo(400);
            assertThat(refusal.body()).contains("320 lines need a heap of", "-Xmx");
            assertThat(bsc.create("ds/e1-1/s-2/su16-0")).startsWith("200 ");
        }
        try (Program again = launch(site, "")) {
            assertThat(again.awaitExit()).isEqualTo(2);
            assertThat(again.output()).contains("-Xmx");
        }
    }

    @Test
    void asManyAsAreAllowedDoFit() throws Exception {
        Loopback site = Loopback.write(folder, "");
        Program gateway = start(site, "JAVA_OPTS=-Xmx96m");
        try (gateway) {
            int lines = 0;
            String fitting;
            do {
                fitting = Files.readString(site.config());
                Files.writeString(site.config(), fitting.replaceAll(", \\{line: 1\\d\\d[^}]*}", ""));
                addFullLines(site, ++lines);
            } while (site.http().get("/api/v1/reload").statusCode() == 200);
            Files.writeString(site.config(), fitting);

            assertThat(site.http().send("POST", "/api/v1/reload", "").statusCode())
                    .isEqualTo(200);

            assertThat(lines).isGreaterThan(30);
            assertThat(site.http().metric("tunnels", "waiting")).isEqualTo(lines);
            assertThat(site.http().get("/api/v1/subslots").statusCode()).isEqualTo(200);
            assertThat(site.http().get("/healthz").statusCode()).isEqualTo(200);
        }
    }
}
