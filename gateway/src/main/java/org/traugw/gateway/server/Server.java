package org.traugw.gateway.server;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.http.HttpServer;
import org.traugw.gateway.http.Response;
import org.traugw.gateway.http.Router;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.service.Gateway;
import org.traugw.gateway.text.Version;
import org.traugw.metrics.GatewayMetrics;

/** A running traugw. */
public final class Server implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final GatewayMetrics metrics = new GatewayMetrics();
    private final Gateway gateway;
    private volatile boolean ready;

    private Server(Config config) {
        closers.push(metrics::close);
        Transport media = new Transport("media", config.threads());
        closers.push(media::close);
        gateway = new Gateway(media.loops(), metrics);
        closers.push(gateway::close);
    }

    /** Returns once every socket is bound. */
    public static Server start(Config config) throws IOException {
        Server server = new Server(config);
        try {
            server.open(config);
            return server;
        } catch (IOException | RuntimeException e) {
            server.close();
            throw e;
        }
    }

    private void open(Config config) throws IOException {
        metrics.addJvm();
        metrics.gauge("info", "Always 1", () -> 1, "version", Version.NUMBER, "transport", Transport.name());
        gateway.start(config);
        serveHttp(config.http());
        ready = true;
        LOG.info(
                "traugw {} is ready on {}: {} tunnels, {} fixed calls",
                Version.NUMBER,
                Transport.name(),
                config.tunnels().size(),
                config.calls().size());
    }

    private void serveHttp(Config.Http http) throws IOException {
        Router router = new Router()
                .add("GET", "/metrics", request -> Response.of(200, GatewayMetrics.CONTENT_TYPE, metrics.scrape()))
                .add("GET", "/healthz", request -> probe(gateway.isAlive(), "ok", "an event loop is stuck"))
                .add("GET", "/readyz", request -> probe(ready, "ready", "not ready"));
        try {
            HttpServer server = new HttpServer(http.listen(), router);
            closers.push(server::close);
            LOG.info("HTTP is at http://{}/", Addresses.format(http.listen()));
        } catch (IOException e) {
            if (http.explicit()) {
                throw e;
            }
            LOG.warn("running without HTTP: {}; set http.listen", e.getMessage());
        }
    }

    private static Response probe(boolean good, String yes, String no) {
        return good ? Response.text(200, yes) : Response.text(503, no);
    }

    @Override
    public synchronized void close() {
        ready = false;
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }
}
