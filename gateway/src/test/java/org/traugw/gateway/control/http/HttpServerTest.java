package org.traugw.gateway.control.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.tools.sim.FreePorts;

class HttpServerTest {
    @Test
    void probesDoNotQueueBehindOtherReads() throws IOException {
        Router router = new Router()
                .add("GET", "/healthz", request -> Response.text(503, "stuck"))
                .add("GET", "/readyz", request -> Response.text(200, "ready"))
                .add("GET", "/metrics", request -> Response.text(200, ""));
        AtomicInteger queued = new AtomicInteger();
        Http http = new Http(FreePorts.block(1));
        HttpServer server = new HttpServer(FreePorts.at(http.port()), router, read -> {
            queued.incrementAndGet();
            read.run();
        });
        try {
            assertThat(http.get("/healthz").statusCode()).isEqualTo(503);
            assertThat(http.get("/readyz?verbose").statusCode()).isEqualTo(200);
            assertThat(queued).hasValue(0);

            assertThat(http.get("/metrics").statusCode()).isEqualTo(200);
            assertThat(queued).hasValue(1);
        } finally {
            server.close();
        }
    }
}
