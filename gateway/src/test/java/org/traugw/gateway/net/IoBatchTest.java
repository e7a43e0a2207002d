package org.traugw.gateway.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.tools.sim.FreePorts;

/** Connected sockets behave alike with a ring and without. */
@EnabledOnOs(OS.LINUX)
class IoBatchTest {
    /** A socket, and what has happened to it. */
    private static final class End implements Receiver {
        final List<String> seen = new CopyOnWriteArrayList<>();
        final Socket socket;
        Runnable onDatagram = () -> {};

        End(Loop loop) throws IOException {
            socket = Loops.call(loop, () -> loop.bind(FreePorts.at(0), SocketProfile.rtp(0), this));
        }

        void send(byte[] data, End to) {
            socket.expect(to.socket.address());
            socket.send(data, data.length, to.socket.address());
        }

        @Override
        public void receive(byte[] data, int length, InetSocketAddress from, long now) {
            seen.add(Arrays.toString(Arrays.copyOf(data, length)));
            onDatagram.run();
        }

        @Override
        public void failed() {
            seen.add("failed");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void moreDatagramsThanABatchHoldsArriveWholeAndInOrder(boolean ring) throws IOException {
        try (Transport transport = new Transport("test", 1, ring)) {
            Loop loop = transport.loops().get(0);
            List<End> ends = new ArrayList<>();
            while (ends.size() < 300) {
                ends.add(new End(loop));
            }
            int[] lengths = {33, 0, 2047, 1, 160};
            Loops.run(loop, () -> {
                for (int i = 0; i < ends.size(); i++) {
                    ends.get(i).socket.expect(ends.get(i ^ 1).socket.address());
                }
                for (int length : lengths) {
                    for (int i = 0; i < ends.size(); i++) {
                        ends.get(i ^ 1).send(datagram(i, length), ends.get(i));
                    }
                }
            });
            for (int i = 0; i < ends.size(); i++) {
                End end = ends.get(i);
                int number = i;
                await().pollDelay(Duration.ZERO).until(() -> end.seen.size() >= lengths.length);
                assertThat(end.seen)
                        .isEqualTo(IntStream.of(lengths)
                                .mapToObj(length -> Arrays.toString(datagram(number, length)))
                                .toList());
            }
        }
    }

    private static byte[] datagram(int number, int length) {
        byte[] data = new byte[length];
        new Random(number).nextBytes(data);
        return data;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aClosedPortIsAFailureOfThatSocketAlone(boolean ring) throws IOException {
        try (Transport transport = new Transport("test", 1, ring)) {
            Loop loop = transport.loops().get(0);
            End unlucky = new End(loop);
            End gone = new End(loop);
            End other = new End(loop);
            Loops.run(loop, () -> {
                gone.socket.close();
                unlucky.send(new byte[] {1}, gone);
                other.send(new byte[] {2}, other);
            });
            await().untilAsserted(() -> assertThat(unlucky.seen).containsExactly("failed"));
            await().untilAsserted(() -> assertThat(other.seen).containsExactly("[2]"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSocketThatIsClosedWithinATurnSendsWhatItHasAndHearsNoMore(boolean ring) throws IOException {
        try (Transport transport = new Transport("test", 1, ring)) {
            Loop loop = transport.loops().get(0);
            End one = new End(loop);
            End two = new End(loop);
            End witness = new End(loop);
            Loops.run(loop, () -> {
                one.onDatagram = two.onDatagram = () -> {
                    one.send(new byte[] {3}, witness);
                    one.socket.close();
                    two.socket.close();
                };
                one.send(new byte[] {1}, two);
                two.send(new byte[] {1}, one);
            });
            await().untilAsserted(() -> assertThat(witness.seen).containsExactly("[3]"));
            assertThat(Loops.get(loop, () -> one.seen.size() + two.seen.size())).isOne();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anErrorCostsItsOwnDatagramAndNoOther(boolean ring) throws IOException {
        try (Transport transport = new Transport("test", 1, ring)) {
            Loop loop = transport.loops().get(0);
            End broken = new End(loop);
            End other = new End(loop);
            broken.onDatagram = () -> {
                throw new NoClassDefFoundError("planted by a test");
            };
            long errors = InternalErrors.count();

            for (int round = 1; round <= 3; round++) {
                Loops.run(loop, () -> {
                    other.send(new byte[] {1}, broken);
                    broken.send(new byte[] {2}, other);
                });
                int sent = round;
                await().until(() -> other.seen.size() == sent && InternalErrors.count() == errors + sent);
            }

            assertThat(Loops.get(loop, loop::isWorking)).isTrue();
        }
    }

    @Test
    void aTurnThatFailsShowsAndLeavesTheNextOneSound() throws IOException {
        try (Transport transport = new Transport("test", 1)) {
            Loop loop = transport.loops().get(0);
            End sound = new End(loop);
            Socket hopeless = Loops.call(
                    loop,
                    () -> loop.bind(FreePorts.at(0), SocketProfile.rtp(0), new Receiver() {
                        @Override
                        public void receive(byte[] data, int length, InetSocketAddress from, long now) {
                            failed();
                        }

                        @Override
                        public void failed() {
                            throw new StackOverflowError("planted by a test");
                        }
                    }));

            hopeless.send(new byte[1], 1, hopeless.address());
            await().until(() -> !Loops.get(loop, loop::isWorking));
            Loops.run(loop, () -> sound.send(new byte[] {1}, sound));

            await().until(() -> sound.seen.equals(List.of("[1]")) && Loops.get(loop, loop::isWorking));
        }
    }

    @Test
    void eachLoopHasARingForAsLongAsItRunsUnlessThereIsAnObstacle() throws IOException {
        long before = mappedRings();
        try (Transport off = new Transport("test", 2, false)) {
            assertThat(off.ringObstacle()).contains("it is switched off");
            assertThat(mappedRings()).isLessThanOrEqualTo(before);
        }
        try (Transport on = new Transport("test", 2, true)) {
            Loops.run(on.loops().get(1), () -> {});
            assertThat(mappedRings()).isGreaterThanOrEqualTo(on.ringObstacle().isEmpty() ? 4 : 0);
            Path setting = Path.of("/proc/sys/kernel/io_uring_disabled");
            if (Files.exists(setting)
                    && Files.readAllLines(setting).contains("0")
                    && Files.readAllLines(Path.of("/proc/self/status")).contains("Seccomp:\t0")) {
                assertThat(on.ringObstacle()).isEmpty();
            }
        }
        await().untilAsserted(() -> assertThat(mappedRings()).isLessThanOrEqualTo(before));
    }

    private static long mappedRings() throws IOException {
        return Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.contains("[io_uring]"))
                .count();
    }
}
