package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.traugw.codec.Codec;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.control.api.Api;
import org.traugw.gateway.control.api.ReloadReport;
import org.traugw.gateway.control.http.HttpServer;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.FreePorts;

/** A gateway on the simulated network, whose API answers the commands on a real port of loopback. */
final class ServedRig implements AutoCloseable {
    static final String FIRST = "ds/e1-1/s-2/su16-0";
    static final String SECOND = "ds/e1-1/s-2/su16-2";
    static final String ELSEWHERE = "ds/e1-2/s-3/su16-0";

    private static final String SITES = """
            mgcp:
            tunnels:
              - {line: 1, name: Harbour, type: clearmode, timeslots: [2], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
              - {line: 2, name: Mühlberg 2, type: octoi, account: hill-7, timeslots: [2-15], listen: 127.0.0.1:4010,
                 bsc: {type: octoi, account: hill-bsc, listen: 127.0.0.1:4012}}
            """;

    final Rig rig;
    final ScriptedBts bts;
    private final HttpServer server;
    private final int port;
    private volatile Consumer<String> beforeAnswer = path -> {};
    private int transaction;
    private int packets;

    ServedRig(String more) throws IOException {
        rig = new Rig(SITES + more);
        rig.network.every(1000 * SimulatedNetwork.MILLI, rig::keepHouse);
        bts = new ScriptedBts(rig.network);
        Router router = new Router((path, headers) -> {
            beforeAnswer.accept(path);
            return Optional.empty();
        });
        Api.install(router, rig.gateway, dryRun -> new ReloadReport(dryRun, List.of(), 0, List.of(), List.of()));
        port = FreePorts.block(1);
        server = new HttpServer(FreePorts.at(port), router);
    }

    String address() {
        return "127.0.0.1:" + port;
    }

    Invocation command(Object... args) {
        return Invocation.traugw(Stream.concat(Stream.of(args), Stream.of("--address", address()))
                .toArray());
    }

    /** Has something happen while a command waits: each time before it is answered at a path of the API. */
    void whenAsked(String resource, Runnable event) {
        beforeAnswer = path -> {
            if (path.equals("/api/v1/" + resource)) {
                event.run();
            }
        };
    }

    /** Asks for an FR call as a BSC does, and returns the reply. */
    String crcx(String endpoint, String callId) {
        return rig.ask("""
                CRCX %d %s@mgw MGCP 1.0
                C: %s
                M: sendrecv

                v=0
                c=IN IP4 127.0.0.1
                m=audio %d RTP/AVP 3
                """.formatted(++transaction, endpoint, callId, Rig.MGW));
    }

    /** Sets a call up, and returns its id. */
    String call(String endpoint, String callId) {
        String reply = crcx(endpoint, callId);
        assertThat(reply).startsWith("200 ");
        return reply.replaceFirst("(?s).*\nI: (\\w+).*", "$1");
    }

    void hangUp(String endpoint) {
        assertThat(rig.ask("DLCX " + ++transaction + " " + endpoint + "@mgw MGCP 1.0\n"))
                .matches("(?s)2[05]0 .*");
    }

    /** Has both ends of the call on {@link #FIRST} talk, with the MGW sending from a port, and losing so many packets of 50. */
    void talk(int seconds, int mgwPort, int lost) {
        int listen = rig.gateway
                .calls()
                .at(Endpoint.parse(FIRST))
                .orElseThrow()
                .address()
                .getPort();
        for (int frame = 0; frame < 50 * seconds; frame++, packets++) {
            if (frame % 50 < 50 - lost) {
                rig.network.inject(Rtp.frame(3, packets, "d8" + "5a".repeat(32)).bytes(), mgwPort, listen);
            }
            bts.send(1, Frames.speech(Codec.FR, packets));
        }
    }

    @Override
    public void close() {
        server.close();
        rig.close();
    }
}
