package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.tools.sim.FreePorts;

/** The packaged gateway, from SIGTERM to its exit. */
class DrainIT {
    private static final String FIRST = "ds/e1-1/s-2/su16-0";
    private static final String SECOND = "ds/e1-1/s-2/su16-2";
    private static final String THIRD = "ds/e1-1/s-2/su16-4";

    @TempDir
    Path folder;

    @Test
    void itRefusesNewCallsAndExitsAfterTheLastOneThatCanEnd() throws Exception {
        int port = FreePorts.block(4);
        Loopback site = Loopback.write(folder, """
                drain-s: 3600
                calls: [{endpoint: ds/e1-1/s-3/su16-0, listen: "127.0.0.1:%d", mgw: "127.0.0.1:%d"}]
                """.formatted(port, port + 2));
        Http http = site.http();
        try (Program gateway = site.start();
                Bsc bsc = new Bsc(site.mgcp())) {
            String overMgcp = bsc.create(FIRST);
            String overApi = new ObjectMapper()
                    .readTree(post(http, SECOND).body())
                    .get("id")
                    .asText();

            gateway.sigterm();
            gateway.awaitUntil(() -> http.get("/readyz").statusCode() == 503);
            assertThat(http.get("/healthz").statusCode()).isEqualTo(200);
            assertThat(http.metric("draining")).isOne();
            assertThat(bsc.create(THIRD)).startsWith("501 ");
            assertThat(post(http, THIRD).statusCode()).isEqualTo(503);

            assertThat(bsc.delete(FIRST, overMgcp)).startsWith("250 ");
            await().during(Duration.ofMillis(500))
                    .until(() -> http.get("/healthz").statusCode() == 200);
            assertThat(http.send("DELETE", "/api/v1/calls/" + overApi, "").statusCode())
                    .isBetween(200, 204);

            assertThat(gateway.awaitExit()).isZero();
            assertThat(gateway.output())
                    .containsPattern("reason=released .*" + FIRST)
                    .containsPattern("reason=released .*" + SECOND);
        }
    }

    @Test
    void atTheDeadlineItEndsTheCallsAndLogsThemAsJson() throws Exception {
        Loopback site = Loopback.write(folder, "drain-s: 2\nlog: {format: json}");
        try (Program gateway = site.start();
                Bsc bsc = new Bsc(site.mgcp())) {
            assertThat(bsc.create(FIRST)).startsWith("200 ");

            long start = System.nanoTime();
            gateway.sigterm();
            assertThat(gateway.awaitExit()).isZero();
            assertThat(Duration.ofNanos(System.nanoTime() - start))
                    .isBetween(Duration.ofSeconds(2), Duration.ofSeconds(15));

            assertThat(JsonLog.read(gateway.output()))
                    .filteredOn(record -> record.has("reason"))
                    .singleElement()
                    .satisfies(record -> {
                        assertThat(record.get("reason").asText()).isEqualTo("shutdown");
                        assertThat(record.get("endpoint").asText()).isEqualTo(FIRST);
                        assertThat(record.get("seconds").numberValue().intValue())
                                .isPositive();
                    });
        }
    }

    private static HttpResponse<String> post(Http http, String endpoint) throws IOException {
        return http.send(
                "POST",
                "/api/v1/calls",
                "{\"endpoint\": \"%s\", \"mgw\": \"127.0.0.1:%d\"}".formatted(endpoint, FreePorts.block(2)));
    }
}
