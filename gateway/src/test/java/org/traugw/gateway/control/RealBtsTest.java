package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.sim.FreePorts;

/** The running gateway, on real sockets, with a recording of a real BTS. */
class RealBtsTest {
    @ParameterizedTest(name = "over {0}, {2} octets a packet")
    @CsvSource({"127.0.0.1, 127.0.0.1, 160", "::1, [::1], 40", "127.0.0.1, localhost, 240"})
    void bothCallsReachTheMgwWithExactlyTheExpectedPayloads(String host, String peer, int size) throws IOException {
        byte[] timeslot = Files.readAllBytes(Outside.captures().resolve("bts-fr-timeslot.bin"));
        List<String> first = Files.readAllLines(Outside.captures().resolve("bts-fr-offset2.standard.hex"));
        List<String> second = Files.readAllLines(Outside.captures().resolve("bts-fr-offset4.standard.hex"));
        int port = FreePorts.block(12);
        String listen = host.contains(":") ? "[" + host + "]" : host;
        Server server = Server.start(ConfigFile.parse(
                """
                http: {listen: "127.0.0.1:%3$d"}
                tunnels: [{line: 1, type: clearmode, timeslots: [2], listen: "%1$s:%4$d", peer: "%2$s:%5$d"}]
                calls:
                  - {endpoint: ds/e1-1/s-2/su16-2, listen: "%1$s:%6$d", mgw: "%2$s:%7$d"}
                  - {endpoint: ds/e1-1/s-2/su16-4, listen: "%1$s:%8$d", mgw: "%2$s:%9$d", codec: fr}
                """.formatted(listen, peer, port, port + 1, port + 2, port + 4, port + 6, port + 8, port + 10)));
        try (server;
                Udp bts = new Udp(host, port + 2);
                Udp firstMgw = new Udp(host, port + 6);
                Udp secondMgw = new Udp(host, port + 10)) {
            CompletableFuture<List<String>> heardFirst = collect(firstMgw, first.size());
            CompletableFuture<List<String>> heardSecond = collect(secondMgw, second.size());

            // As fast as the gateway answers: the BTS is its clock.
            for (int at = 0; at < timeslot.length; at += size) {
                String payload = HexFormat.of().formatHex(timeslot, at, at + size);
                bts.send(new Rtp(false, 120, at / size, at, 1, payload).bytes(), port + 1);
                assertThat(Rtp.parse(bts.receive()).octets()).hasSize(size);
                // Not so fast that an MGW's socket overflows.
                while (backlog(new Http(port), at) > 100) {
                    Thread.onSpinWait();
                }
            }

            assertThat(heardFirst.join()).isEqualTo(first);
            assertThat(heardSecond.join()).isEqualTo(second);
            Http http = new Http(port);
            assertThat(http.metric("rtp_packets_total", "uplink")).isEqualTo(first.size() + second.size());
            assertThat(http.metric("frame_errors_total")).isZero();
            assertThat(http.metric("channel_events_total", "time_alignment_abandoned"))
                    .isEqualTo(2);
        }
    }

    private final AtomicInteger collected = new AtomicInteger();

    private long backlog(Http http, int at) {
        return at % 4800 == 0 ? http.metric("rtp_packets_total", "uplink") - collected.get() : 0;
    }

    private CompletableFuture<List<String>> collect(Udp mgw, int count) {
        return CompletableFuture.supplyAsync(
                () -> {
                    List<String> payloads = new ArrayList<>();
                    while (payloads.size() < count) {
                        payloads.add(Rtp.parse(mgw.receive()).payload());
                        collected.incrementAndGet();
                    }
                    return payloads;
                },
                task -> new Thread(task).start());
    }
}
