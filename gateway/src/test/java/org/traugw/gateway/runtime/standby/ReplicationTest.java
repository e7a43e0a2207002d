package org.traugw.gateway.runtime.standby;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.runtime.LineSnapshot;
import org.traugw.gateway.runtime.journal.JournalKeeper;
import org.traugw.gateway.runtime.journal.StateLock;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.tools.sim.FreePorts;

/** The two ends of the stream, over TCP on loopback. */
class ReplicationTest {
    private static final String YAML = Rig.CLEARMODE + "mgcp:\n";
    private static final String FIRST = "ds/e1-1/s-2/su16-0";
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @TempDir
    Path theirs;

    @TempDir
    Path ours;

    private Config.Replication config;
    private PairAddresses addresses;
    private ReplicationReceiver receiver;

    @BeforeEach
    void listen() throws IOException {
        InetSocketAddress listen = FreePorts.at(FreePorts.block(2));
        config = new Config.Replication(LOOPBACK, listen, List.of(), "0123456789abcdef");
        addresses = new PairAddresses(LOOPBACK, listen);
        receiver = new ReplicationReceiver(config, addresses, ours);
    }

    @AfterEach
    void close() {
        receiver.close();
    }

    private void receiveUntil(Callable<Boolean> condition) {
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .atMost(Duration.ofSeconds(60))
                .until(() -> {
                    receiver.poll(10);
                    receiver.acknowledge();
                    return condition.call();
                });
    }

    private void catchUp(ReplicationSender sender) {
        long since = System.nanoTime();
        receiveUntil(() -> {
            sender.send(new SnapshotFiles.Content(System.currentTimeMillis(), 0, List.of()));
            return sender.hasAllUntil(since);
        });
    }

    @Test
    void theCopyHasTheCallsFromBeforeAndAfterTheConnectionAndStaysSmall() throws IOException {
        try (Rig active = new Rig(YAML);
                JournalKeeper journal = JournalKeeper.start(active.gateway, theirs, active.metrics);
                ReplicationSender sender = new ReplicationSender(config, addresses, journal::mirror);
                Rig standby = new Rig(YAML);
                JournalKeeper copy = new JournalKeeper(standby.gateway, new StateLock(ours), standby.metrics)) {
            String early = Mgcp.id(active.ask(Mgcp.crcx(1, "ds/e1-1/s-2/su16-2", Rig.MGW, "3")));
            sender.start();
            assertThat(sender.hasStandby()).isFalse();
            catchUp(sender);
            for (int i = 1; i <= 600; i++) {
                active.ask(Mgcp.dlcx(2 * i + 1, FIRST, Mgcp.id(active.ask(Mgcp.crcx(2 * i, FIRST, Rig.MGW, "3")))));
            }
            String late = Mgcp.id(active.ask(Mgcp.crcx(2000, FIRST, Rig.MGW, "3")));
            catchUp(sender);

            copy.follow();

            assertThat(standby.gateway.calls().controlled()).containsOnlyKeys(early, late);
            assertThat(Files.readAllLines(ours.resolve("calls.journal"))).hasSizeLessThan(4 * 510);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {-3_600_000, 3_600_000})
    void aSnapshotKeepsItsAgeWhateverTheOtherClockSays(long offset) throws IOException {
        try (SocketChannel socket = SocketChannel.open(config.listen())) {
            socket.configureBlocking(false);
            SealedChannel channel = new SealedChannel(socket, SealedChannel.End.ACTIVE, config);
            receiveUntil(channel::authenticate);
            long before = System.currentTimeMillis();
            long sent = before + offset;
            ByteBuffer snapshot = SnapshotFiles.encode(new SnapshotFiles.Content(
                    sent, 7, List.of(new LineSnapshot(1, sent - 40, ByteBuffer.allocate(3)))));
            ByteBuffer body = ByteBuffer.allocate(2 * Long.BYTES + snapshot.remaining());
            channel.send(
                    SealedChannel.Kind.SNAPSHOT,
                    body.putLong(0).putLong(sent).put(snapshot).array());
            SnapshotFiles files = new SnapshotFiles(ours);

            receiveUntil(() -> files.read().isPresent());

            SnapshotFiles.Content stored = files.read().orElseThrow();
            assertThat(stored.millis()).isBetween(before, System.currentTimeMillis());
            assertThat(stored.lines().get(0).millis()).isEqualTo(stored.millis() - 40);
            assertThat(receiver.clockLead()).isEqualTo(stored.millis() - sent);
            assertThat(files.configuration()).hasValue(7);
        }
    }

    @Test
    void aSnapshotThatWasHeldUpIsThatMuchOlder() {
        PeerClock clock = new PeerClock();
        long milli = TimeUnit.MILLISECONDS.toNanos(1);

        assertThat(clock.delayMillis(-5000 * milli, 0)).isZero();
        assertThat(clock.delayMillis(-4900 * milli, 330 * milli)).isEqualTo(230);
        assertThat(clock.delayMillis(-4600 * milli, 400 * milli)).isZero();
    }

    @Test
    void strangersAreTurnedAwayAndTheStreamGoesOn() throws IOException {
        int[] connections = {0};
        try (ReplicationSender sender =
                new ReplicationSender(config, addresses, mirror -> connections[0] += mirror == null ? 0 : 1)) {
            sender.start();
            catchUp(sender);
            for (String host : List.of("127.0.0.2", "127.0.0.1")) {
                try (SocketChannel stranger = SocketChannel.open().bind(new InetSocketAddress(host, 0))) {
                    Socket socket = stranger.socket();
                    socket.connect(config.listen());
                    socket.getOutputStream()
                            .write("GET / HTTP/1.1\r\n".repeat(5).getBytes(StandardCharsets.UTF_8));
                    stranger.configureBlocking(false);
                    receiveUntil(() -> isClosed(stranger));
                }
            }
            catchUp(sender);
        }
        assertThat(connections[0]).isOne();
    }

    private static boolean isClosed(SocketChannel socket) {
        try {
            return socket.read(ByteBuffer.allocate(100)) < 0;
        } catch (IOException e) {
            return true;
        }
    }

    @Test
    void aCopyThatNobodyConfirmsIsDropped() throws IOException {
        Path journal = Files.writeString(ours.resolve("calls.journal"), "calls");
        journal.toFile().setLastModified(System.currentTimeMillis() + 60_000);
        receiver.expire();
        assertThat(journal).hasContent("calls");

        journal.toFile().setLastModified(System.currentTimeMillis() - 4000);
        receiver.expire();
        assertThat(journal).isEmptyFile();
    }

    @Test
    void aNodeSkipsItselfAmongThePeers() throws IOException {
        InetSocketAddress own = new InetSocketAddress(LOOPBACK, 9470);
        InetSocketAddress other = new InetSocketAddress("203.0.113.2", 9470);
        InetSocketAddress wildcard = new InetSocketAddress("0.0.0.0", 9470);
        for (InetSocketAddress listen : List.of(own, wildcard)) {
            assertThat(PairAddresses.of(new Config.Replication(LOOPBACK, listen, List.of(other, own), "")))
                    .isEqualTo(new PairAddresses(LOOPBACK, other));
        }
        List<InetSocketAddress> elsewhere = List.of(other, new InetSocketAddress("203.0.113.3", 9470));
        assertThatIOException()
                .isThrownBy(() -> PairAddresses.of(new Config.Replication(LOOPBACK, wildcard, elsewhere, "")))
                .withMessageContaining("neither is this node");
    }
}
