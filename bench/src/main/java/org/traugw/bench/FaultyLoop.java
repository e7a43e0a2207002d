package org.traugw.bench;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.LoopWrapper;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.wire.RtpPacket;

/** A loop whose sockets, while told to, lose, delay and repeat what they send. Use it on that loop. */
final class FaultyLoop extends LoopWrapper {
    private static final double LOSS = 0.01;
    private static final double DUPLICATES = 0.005;
    private static final double DELAYED = 0.02;
    private static final int LONGEST_DELAY_MILLIS = 40;

    private final SplittableRandom random = new SplittableRandom(10);

    volatile boolean faulty;

    /** How many more RTP packets toward the gateway there were than were sent. */
    final AtomicLong surplus = new AtomicLong();

    FaultyLoop(Loop loop) {
        super(loop);
    }

    @Override
    public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException {
        Socket socket = loop.bind(address, profile, receiver);
        return socket.sendingThrough((data, length, to) -> {
            int copies = !faulty ? 1 : random.nextDouble() < LOSS ? 0 : random.nextDouble() < DUPLICATES ? 2 : 1;
            surplus.addAndGet(profile.busy() || RtpPacket.isRtcp(data, length) ? 0 : copies - 1);
            for (int i = 0; i < copies; i++) {
                if (faulty && random.nextDouble() < DELAYED) {
                    byte[] copy = Arrays.copyOf(data, length);
                    executor()
                            .schedule(
                                    () -> socket.send(copy, length, to),
                                    random.nextInt(LONGEST_DELAY_MILLIS),
                                    TimeUnit.MILLISECONDS);
                } else {
                    socket.send(data, length, to);
                }
            }
        });
    }
}
