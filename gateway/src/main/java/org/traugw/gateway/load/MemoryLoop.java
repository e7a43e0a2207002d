package org.traugw.gateway.load;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.LoopWrapper;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;

/** A loop whose sockets reach only each other, told apart by port. Nothing arrives until {@link #deliver} is called. */
final class MemoryLoop extends LoopWrapper {
    private final Map<Integer, Receiver> receivers = new HashMap<>();
    private final Queue<Runnable> underWay = new ArrayDeque<>();

    MemoryLoop(Loop real) {
        super(real);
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
                    underWay.add(() -> target.receive(copy, length, address, now()));
                }
            }

            @Override
            public void close() {
                receivers.remove(address.getPort());
            }
        };
    }

    void deliver() {
        for (Runnable arrival; (arrival = underWay.poll()) != null; ) {
            arrival.run();
        }
    }
}
