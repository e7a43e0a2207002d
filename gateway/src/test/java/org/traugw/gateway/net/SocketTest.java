package org.traugw.gateway.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.tools.sim.FreePorts;

class SocketTest {
    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, false"})
    void everyKindCarriesDatagramsAndRefusesLongOnesAndTakenPorts(boolean epoll, boolean ring) throws IOException {
        Assumptions.assumeTrue(!epoll || Transport.name().equals("epoll"), "needs epoll");
        List<String> seen = new CopyOnWriteArrayList<>();
        Receiver receiver = new Receiver() {
            @Override
            public void receive(byte[] data, int length, InetSocketAddress from, long now) {
                seen.add(length + " from " + from.getPort());
            }

            @Override
            public void oversized() {
                seen.add("oversized");
            }
        };
        try (Transport transport = new Transport("test", 1, epoll, ring)) {
            Loop loop = transport.loops().get(0);
            SocketProfile profile = new SocketProfile(100, false, 0);
            Socket socket = Loops.call(loop, () -> loop.bind(FreePorts.at(0), profile, receiver));
            for (int length : new int[] {100, 101, 1}) {
                socket.send(new byte[length], length, socket.address());
            }
            int port = socket.address().getPort();
            await().untilAsserted(
                            () -> assertThat(seen).containsExactly("100 from " + port, "oversized", "1 from " + port));
            seen.clear();
            Socket peer = Loops.call(loop, () -> loop.bind(FreePorts.at(0), profile, receiver));
            Loops.run(loop, () -> {
                socket.expect(peer.address());
                peer.send(new byte[101], 101, socket.address());
                peer.send(new byte[2], 2, socket.address());
                socket.send(new byte[3], 3, peer.address());
                socket.send(new byte[4], 4, socket.address());
            });
            await().untilAsserted(() -> assertThat(seen)
                    .containsExactlyInAnyOrder(
                            "oversized", "2 from " + peer.address().getPort(), "3 from " + port, "4 from " + port));
            assertThatThrownBy(() -> Loops.call(loop, () -> loop.bind(socket.address(), profile, receiver)))
                    .hasMessage("cannot listen on 127.0.0.1:" + port + ": Address already in use");
        }
        try (Transport again = new Transport("test", 1, epoll, ring)) {
            Loop loop = again.loops().get(0);
            int port = Integer.parseInt(seen.stream()
                    .filter(text -> text.startsWith("4 from "))
                    .findFirst()
                    .orElseThrow()
                    .substring(7));
            Loops.call(loop, () -> loop.bind(FreePorts.at(port), SocketProfile.rtp(0), receiver));
        }
    }
}
