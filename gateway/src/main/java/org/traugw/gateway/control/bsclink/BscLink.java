package org.traugw.gateway.control.bsclink;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.control.http.HttpServer;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.ServiceManager;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.wire.LinkMessageWriter;
import org.traugw.metrics.GatewayMetrics;

/** A running {@code bsc-link}. Its methods are for other threads than its loop. */
public final class BscLink implements AutoCloseable {
    public static final int MAX_LINES = LinkMessageWriter.MAX_LINES;

    private static final Logger LOG = LoggerFactory.getLogger(BscLink.class);

    private final Transport transport = new Transport("bsc-link", 1);
    private final Loop loop = transport.loops().get(0);
    private final GatewayMetrics metrics = new GatewayMetrics();
    private final LinkCounters counters = new LinkCounters(metrics);
    private final GatewayLink link = new GatewayLink(loop, counters);
    private final List<BscSocket> sockets = new ArrayList<>();
    private @Nullable HttpServer http;

    private BscLink() {}

    /** Returns once osmo-bsc can connect to every socket. They are given by the numbers of their lines. */
    public static BscLink start(Map<Integer, Path> paths, @Nullable InetSocketAddress http) throws IOException {
        BscLink started = new BscLink();
        try {
            Loops.call(started.loop, () -> started.listen(paths));
            if (http != null) {
                started.serveHttp(http);
            }
        } catch (IOException | RuntimeException e) {
            started.close();
            throw e;
        }
        LOG.info("bsc-link is ready for osmo-bsc, on lines {}", paths.keySet());
        try (ServiceManager systemd = new ServiceManager()) {
            systemd.tell("READY=1");
        }
        return started;
    }

    private Future<?> listen(Map<Integer, Path> paths) throws IOException {
        for (Map.Entry<Integer, Path> line : paths.entrySet()) {
            BscSocket socket = new BscSocket(line.getKey(), link, counters);
            sockets.add(socket);
            link.serve(line.getKey(), socket);
            socket.listen(loop, line.getValue());
        }
        return Loops.repeat(loop, 10, "the timer of bsc-link", () -> link.tick(loop.now()));
    }

    /** Readiness does not depend on the gateway: osmo-bsc may start without one, but not without its sockets. */
    private void serveHttp(InetSocketAddress address) throws IOException {
        metrics.gauge("bsc.link.connected.lines", "Lines that the gateway has accepted", link::acceptedLines);
        http = new HttpServer(
                address,
                new Router()
                        .add("GET", "/readyz", request -> Response.text(200, "ready"))
                        .add("GET", "/healthz", request -> Response.text(200, Loops.get(loop, () -> "ok")))
                        .add(
                                "GET",
                                "/metrics",
                                request -> Response.of(200, GatewayMetrics.CONTENT_TYPE, metrics.scrape())));
    }

    /** Turns to a gateway's address, if that is a new one. */
    public void connect(InetSocketAddress gateway) throws IOException {
        Loops.call(loop, () -> {
            link.connect(gateway);
            return true;
        });
    }

    /** Tells whether a gateway has accepted any line. */
    public boolean isConnected() {
        return link.acceptedLines() > 0;
    }

    @Override
    public void close() {
        if (http != null) {
            http.close();
        }
        Loops.run(loop, () -> sockets.forEach(BscSocket::close));
        transport.close();
        metrics.close();
    }
}
