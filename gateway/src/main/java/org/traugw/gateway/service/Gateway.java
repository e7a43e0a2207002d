package org.traugw.gateway.service;

import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.call.Call;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.metrics.GatewayMetrics;

/** The media side of the gateway: lines, spread over event loops. */
public final class Gateway implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);

    private final GatewayMetrics metrics;
    private final List<Ticker> tickers;
    private final Map<Integer, Line> lines = new TreeMap<>();

    public Gateway(List<Loop> loops, GatewayMetrics metrics) {
        this.metrics = metrics;
        tickers = loops.stream().map(Ticker::new).toList();
    }

    /** Binds every socket of a configuration. */
    public void start(Config config) throws IOException {
        for (TunnelConfig tunnel : config.tunnels()) {
            Line line = line(tunnel.line());
            Loops.call(line.loop(), () -> {
                line.addTunnel(tunnel, config.speech());
                return true;
            });
        }
        Map<Call, Line> calls = new LinkedHashMap<>();
        for (Config.FixedCall fixed : config.calls()) {
            Line line = line(fixed.spec().endpoint().line());
            calls.put(
                    Loops.call(
                            line.loop(),
                            () -> line.connect(
                                    fixed.spec(), fixed.listen(), config.rtp().options())),
                    line);
        }
        // Last, so that a port that the configuration names is never lost to one that it only implies.
        if (config.rtp().options().rtcp()) {
            calls.forEach((call, line) -> Loops.run(line.loop(), () -> {
                try {
                    call.session().openRtcp();
                } catch (IOException e) {
                    LOG.warn("{} goes without RTCP: {}", call.spec().endpoint(), e.getMessage());
                }
            }));
        }
    }

    private Line line(int number) {
        return lines.computeIfAbsent(number, unused -> {
            Ticker ticker = tickers.stream()
                    .min(Comparator.comparingInt(candidate -> candidate.lines().size()))
                    .orElseThrow();
            Line line = new Line(ticker.loop(), metrics.line(number));
            ticker.lines().add(line);
            return line;
        });
    }

    /** Tells whether every event loop still ticks. */
    public boolean isAlive() {
        return tickers.stream().allMatch(Ticker::isAlive);
    }

    @Override
    public void close() {
        tickers.forEach(Ticker::stop);
        lines.values().forEach(line -> Loops.run(line.loop(), line::close));
        lines.clear();
    }
}
