package org.traugw.gateway.tools.load;

import io.netty.channel.EventLoop;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;

/** A loop with a clock of its own, whose sockets reach only each other, told apart by port. It runs on its caller's thread. */
final class MemoryLoop implements Loop {
    private final EmbeddedChannel timers = new EmbeddedChannel();
    private final Map<Integer, Receiver> receivers = new HashMap<>();
    private final Queue<Runnable> underWay = new ArrayDeque<>();
    private final byte[] scratch = new byte[SocketProfile.MAX_DATAGRAM];
    private long now;

    MemoryLoop() {
        timers.freezeTime();
    }

    @Override
    public EventLoop executor() {
        return timers.eventLoop();
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public byte[] scratch() {
        return scratch;
    }

    @Override
    public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) {
        receivers.put(address.getPort(), receiver);
        return new Socket() {
            @Override
            public InetSocketAddress address() {
                return address;
            }

            @Override
            public void send(byte[] data, int length, InetSocketAddress to) {
                Receiver target = receivers.get(to.getPort());
                if (target != null) {
                    byte[] copy = Arrays.copyOf(data, length + Long.BYTES);
                    underWay.add(() -> target.receive(copy, length, address, now));
                }
            }

            @Override
            public void close() {
                receivers.remove(address.getPort());
            }
        };
    }

    /** Loses the datagrams that are under way. */
    void lose() {
        underWay.clear();
    }

    /** Delivers what is under way, and lets a millisecond pass. */
    void advance() {
        for (Runnable arrival; (arrival = underWay.poll()) != null; ) {
            arrival.run();
        }
        now += TimeUnit.MILLISECONDS.toNanos(1);
        timers.advanceTimeBy(1, TimeUnit.MILLISECONDS);
        timers.runPendingTasks();
    }
}
