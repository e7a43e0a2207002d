package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.LinkPacket;
import org.traugw.gateway.tools.sim.FreePorts;

/** The packaged {@code bsc-link}, between a client in osmo-bsc's place and a gateway that follows the manual. */
class BscLinkIT {
    private static final String SABME = "fa037f";
    private static final String UA = "fa0373";

    /** Accepts every line, and answers on a thread of its own. */
    private static final class FakeGateway implements AutoCloseable {
        final Queue<String> frames = new ConcurrentLinkedQueue<>();
        final int clock = ThreadLocalRandom.current().nextInt();
        private final DatagramSocket socket;
        volatile LinkPacket hello;
        volatile SocketAddress link;

        FakeGateway(int port) throws IOException {
            socket = new DatagramSocket(FreePorts.at(port));
            new Thread(this::serve).start();
        }

        private void serve() {
            try {
                while (true) {
                    DatagramPacket datagram = new DatagramPacket(new byte[2000], 2000);
                    socket.receive(datagram);
                    link = datagram.getSocketAddress();
                    answer(LinkPacket.parse(Arrays.copyOf(datagram.getData(), datagram.getLength())));
                }
            } catch (IOException closed) {
                // The test is done with it.
            }
        }

        private void answer(LinkPacket packet) throws IOException {
            if (packet.type() == LinkPacket.FRAMES) {
                frames.addAll(packet.records());
                return;
            }
            List<String> verdicts = packet.echo() == clock
                    ? packet.records().stream()
                            .map(line -> line.replaceFirst(":.*", ":00"))
                            .toList()
                    : List.of();
            send(new LinkPacket(LinkPacket.WELCOME, clock, packet.clock(), verdicts).bytes());
            hello = verdicts.isEmpty() ? null : packet;
        }

        void send(byte[] data) throws IOException {
            socket.send(new DatagramPacket(data, data.length, link));
        }

        void sendFrames(List<String> records) throws IOException {
            send(new LinkPacket(LinkPacket.FRAMES, clock, hello.clock(), records).bytes());
        }

        @Override
        public void close() {
            socket.close();
        }
    }

    @TempDir
    Path folder;

    private int port;
    private Http http;
    private Path socket;

    @BeforeEach
    void choosePorts() throws IOException {
        port = FreePorts.block(2);
        http = new Http(port + 1);
        socket = folder.resolve("7.sock");
    }

    private String[] command(String... more) throws IOException {
        return Stream.concat(
                        Stream.of(Project.launcher(), "bsc-link", "--gateway=127.0.0.1:" + port, "7=" + socket),
                        Stream.of(more))
                .toArray(String[]::new);
    }

    private Program start() throws IOException {
        return new Program(folder, command("--http=127.0.0.1:" + http.port(), "8=" + folder.resolve("8.sock")))
                .awaitUntil(() -> http.get("/readyz").statusCode() == 200);
    }

    private void awaitConnected(Program link, FakeGateway gateway) throws IOException {
        link.awaitUntil(() -> gateway.hello.records().contains("7:01") && http.metric("bsc_link_connected_lines") == 2);
    }

    private long dropped(String reason) {
        return http.metric("bsc_link_dropped_total", reason);
    }

    @Test
    void itHoldsTheBscThroughAnOutageAndDeliversNothingLate() throws Exception {
        try (Program link = start();
                UnixClient bsc = new UnixClient(socket)) {
            bsc.send("01012300420000");
            for (int outage = 1; outage <= 2; outage++) {
                long before = dropped("no_gateway");
                bsc.send("010002037f");
                link.awaitUntil(() -> dropped("no_gateway") == before + 1);
                try (FakeGateway gateway = new FakeGateway(port)) {
                    awaitConnected(link, gateway);
                    bsc.send("0100" + SABME);
                    gateway.sendFrames(List.of("8:000373", "7:" + UA));

                    assertThat(bsc.receive()).isEqualTo("0100" + UA);
                    link.awaitUntil(() -> !gateway.frames.isEmpty());
                    assertThat(gateway.frames).containsExactly("7:" + SABME);
                    assertThat(gateway.hello.records()).containsExactly("7:01", "8:00");
                }
                link.awaitUntil(() -> http.metric("bsc_link_connected_lines") == 0);
            }
            assertThat(link.output()).contains("does not answer", "line 7: connected with the gateway");
            assertThat(dropped("no_bsc")).isEqualTo(2);
        }
    }

    @Test
    void theNewestConnectionWinsAndASecondLinkLeavesItAlone() throws Exception {
        try (Program link = start();
                FakeGateway gateway = new FakeGateway(port);
                UnixClient older = new UnixClient(socket);
                UnixClient newer = new UnixClient(socket)) {
            assertThat(older.receive()).isEqualTo(UnixClient.CLOSED);
            try (Program second = new Program(folder, command())) {
                assertThat(second.awaitExit()).isOne();
                assertThat(second.output()).contains("cannot listen on " + socket + ": another process listens there");
            }
            awaitConnected(link, gateway);

            gateway.sendFrames(List.of("7:" + UA));

            assertThat(newer.receive()).isEqualTo("0100" + UA);
        }
    }

    @Test
    void aDeadProcesssSocketIsReplacedButNoOtherFile() throws Exception {
        start().close();
        assertThat(socket).exists();
        try (Program link = start()) {
            new UnixClient(socket).close();
            link.sigterm();
            assertThat(link.awaitExit()).isZero();
        }
        assertThat(socket).doesNotExist();

        Files.writeString(socket, "precious");
        try (Program link = new Program(folder, command())) {
            assertThat(link.awaitExit()).isOne();
            assertThat(link.output()).contains("not a socket");
        }
        assertThat(socket).hasContent("precious");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void systemdHearsOfReadinessOnlyOnceTheSocketListens(boolean abstractName) throws Exception {
        Epoll.ensureAvailability();
        String name = (abstractName ? "@" : "") + folder.resolve("notify");
        LinuxSocket systemd = LinuxSocket.newSocketDomainDgram();
        systemd.bind(new DomainSocketAddress(name.replace('@', '\0')));
        ByteBuffer message = ByteBuffer.allocateDirect(8);
        String[] command = Stream.concat(Stream.of("env", "NOTIFY_SOCKET=" + name), Stream.of(command()))
                .toArray(String[]::new);
        try (Program link = new Program(folder, command)) {
            link.awaitUntil(() -> systemd.recv(message, 0, 8) > 0);

            new UnixClient(socket).close();
            assertThat(StandardCharsets.US_ASCII.decode(message).toString()).isEqualTo("READY=1\n");
        } finally {
            systemd.close();
        }
    }

    @Test
    void badInputFromEitherSideIsCountedWithinItsMemory() throws Exception {
        try (Program link = start();
                FakeGateway gateway = new FakeGateway(port);
                UnixClient bsc = new UnixClient(socket)) {
            awaitConnected(link, gateway);
            for (String packet :
                    List.of("01", "0107" + SABME, "0200" + SABME, "0100fa03", "0100" + "00".repeat(3000))) {
                bsc.send(packet);
            }
            gateway.sendFrames(List.of("7:"));
            gateway.sendFrames(List.of("7:fa03"));
            gateway.send(
                    new LinkPacket(LinkPacket.FRAMES, 0, gateway.hello.clock() - 1000, List.of("7:" + UA)).bytes());
            gateway.send(HexFormat.of().parseHex("544c0900"));
            link.awaitUntil(() -> link.output().contains("speaks version 9") && dropped("bsc_bad_length") == 2);
            assertThat(List.of("bsc_malformed", "bsc_other_version", "gateway_malformed"))
                    .map(this::dropped)
                    .containsExactly(2L, 1L, 2L);
            assertThat(dropped("stale")).isPositive();
            assertThat(bsc.poll()).isNull();
            assertThat(gateway.frames).isEmpty();

            for (int sent = 0; sent < 200_000; sent += bsc.send("0100" + SABME) ? 1 : 0) {
                if (sent % 100 == 0) {
                    gateway.sendFrames(Collections.nCopies(20, "7:" + UA));
                }
            }

            assertThat(dropped("bsc_flood")).isPositive();
            assertThat(dropped("bsc_not_reading")).isPositive();
            assertThat(Files.readAllLines(Path.of("/proc/" + link.pid() + "/status")))
                    .filteredOn(line -> line.startsWith("VmHWM:"))
                    .map(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024)
                    .singleElement()
                    .satisfies(resident -> assertThat(resident).isLessThan(100_000_000));
        }
    }
}
