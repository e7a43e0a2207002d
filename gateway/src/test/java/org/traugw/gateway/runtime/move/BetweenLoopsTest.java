package org.traugw.gateway.runtime.move;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.runtime.CallId;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.metrics.GatewayMetrics;

/** A call takes its real sockets from one thread to another. */
class BetweenLoopsTest {
    private static final String CONFIG = """
            rtp: {ports: %d-%d}
            tunnels:
              - {line: 1, type: cesopsn, timeslots: [2], listen: 127.0.0.1:%d, peer: 127.0.0.1:%d}
              - {line: 2, type: cesopsn, timeslots: [2], listen: 127.0.0.1:%d, peer: 127.0.0.1:%d}
            """;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itsPortAnswersAfterEveryMoveWithTheSameStream(boolean ioUring) throws IOException {
        int port = FreePorts.block(8);
        Config config = ConfigFile.parse(CONFIG.formatted(port, port + 1, port + 2, port + 3, port + 4, port + 5));
        try (Udp mgw = new Udp("127.0.0.1", port + 6);
                Transport transport = new Transport("media", 2, ioUring);
                GatewayMetrics metrics = new GatewayMetrics();
                Gateway gateway = new Gateway(config, transport.loops(), metrics)) {
            gateway.apply(config);
            CallSpec echo = new CallSpec(
                    List.of(Endpoint.parse(Cells.FIRST)),
                    new MediaSpec(Codec.FR, PayloadFormat.STANDARD, 3, ServiceOptions.DEFAULT),
                    FreePorts.at(port + 6),
                    ConnectionMode.LOOPBACK);
            String id = gateway.calls()
                    .create(echo, CallInfo.Origin.API, CallId.NONE, false)
                    .id();
            mgw.send(Rtp.frame(3, 0, "d0").bytes(), port);
            Rtp first = Rtp.parse(mgw.receive());

            for (int i = 1; i <= 20; i++) {
                gateway.calls().move(id, Endpoint.parse(i % 2 == 1 ? Cells.ELSEWHERE : Cells.FIRST));
                mgw.send(Rtp.frame(3, i, "d0").bytes(), port);

                Rtp answer = Rtp.parse(mgw.receive());
                assertThat(List.of(answer.ssrc(), answer.sequence()))
                        .containsExactly(first.ssrc(), first.sequence() + i);
            }
        }
    }
}
