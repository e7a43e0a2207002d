package org.traugw.gateway.media.mux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.traugw.gateway.media.mux.ScriptedMgw.frame;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.runtime.CallId;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.testing.Metrics;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.metrics.GatewayMetrics;

/** A multiplexed call on real sockets, going from one thread to another. */
class RealPortsTest {
    private static final String CONFIG = """
            threads: 2
            rtp: {ports: %d-%d, multiplex: {port: %d}}
            tunnels:
              - {line: 1, type: cesopsn, timeslots: [2], listen: 127.0.0.1:%d, peer: 127.0.0.1:%d}
              - {line: 2, type: cesopsn, timeslots: [2], listen: 127.0.0.1:%d, peer: 127.0.0.1:%d}
            """;
    private static final List<Endpoint> PLACES =
            List.of(Endpoint.parse("ds/e1-1/s-2/su16-0"), Endpoint.parse("ds/e1-2/s-2/su16-0"));

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itsFirstPortAnswersAfterEveryMoveAndAClosedPortOfThePeerIsCounted(boolean ioUring) throws IOException {
        int port = FreePorts.block(14);
        int shared = port + 2;
        int peer = port + 10;
        Config config =
                ConfigFile.parse(CONFIG.formatted(port, port + 1, shared, port + 6, port + 7, port + 8, port + 9));
        try (Udp rtcp = new Udp("127.0.0.1", peer + 1);
                Transport transport = new Transport("media", 2, ioUring);
                GatewayMetrics metrics = new GatewayMetrics();
                Gateway gateway = new Gateway(config, transport.loops(), metrics)) {
            gateway.apply(config);
            CallSpec echo =
                    new CallSpec(PLACES.subList(0, 1), ScriptedMgw.FR, FreePorts.at(peer), ConnectionMode.LOOPBACK);
            String id = gateway.calls()
                    .create(echo, CallInfo.Origin.API, CallId.NONE, false)
                    .id();
            rtcp.send(Entry.datagram("81cc000300005eed334750508000%04x".formatted((peer + 2) / 2)), port + 1);
            await().until(() -> gateway.calls().status(id).multiplex().mgwPort() != null);

            try (Udp mgw = new Udp("127.0.0.1", peer + 2)) {
                for (int i = 0; i < 20; i++) {
                    gateway.calls().move(id, PLACES.get(i / 2 % 2));
                    mgw.send(Entry.datagram(Entry.shortened(port, peer, frame(i))), shared);

                    assertThat(Entry.parse(mgw.receive()))
                            .map(Entry::packet)
                            .map(Rtp::payload)
                            .containsExactly(frame(i).payload());
                }
            }
            await().until(() -> Metrics.sum(metrics.scrape(), "multiplex_forwarded_entries_total") == 10);
            assertThat(Metrics.sum(metrics.scrape(), "multiplex_dropped_entries_total"))
                    .isZero();

            if (Transport.epollObstacle().isEmpty()) {
                rtcp.send(Entry.datagram(Entry.shortened(port, peer, frame(20))), shared);
                await().until(() -> gateway.calls().status(id).counts().containsKey("rtp_socket_error"));
            }
        }
    }
}
