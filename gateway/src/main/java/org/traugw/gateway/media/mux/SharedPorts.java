package org.traugw.gateway.media.mux;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.metrics.GatewayMetrics;

/**
 * The ports at which the datagrams of one format carry many calls each. Every loop has its own, so that no thread and no socket
 * buffer carries all calls: the first loop the configured one, and the others the even ports that follow.
 */
public final class SharedPorts implements AutoCloseable {
    /** Splits the datagrams of a format. It runs on all the loops at once. */
    @FunctionalInterface
    public interface Reader {
        /** Has the port {@linkplain SharedPort#deliver deliver} or {@linkplain SharedPort#drop drop} each entry. */
        void read(SharedPort port, byte[] data, int length, InetSocketAddress from, long now);
    }

    private final InetSocketAddress first;
    private final Reader reader;
    private final PortCounters counters;
    private final List<SharedPort> ports = new CopyOnWriteArrayList<>();

    /** Binds nothing yet. The format's name starts those of its metrics. */
    public SharedPorts(String format, InetSocketAddress first, Reader reader, GatewayMetrics metrics) {
        this.first = first;
        this.reader = reader;
        counters = PortCounters.register(format, metrics);
    }

    /** Returns the number of a loop's port. */
    public static int number(int first, int loop) {
        return first + 2 * loop;
    }

    /** Opens a port on each of these loops that has none, and gives all the same marking. Never call it on a loop. */
    public void open(List<Loop> loops, int dscp) throws IOException {
        ports.forEach(port -> Loops.run(port.loop(), () -> port.setDscp(dscp)));
        for (Loop loop : loops.subList(ports.size(), loops.size())) {
            InetSocketAddress address =
                    new InetSocketAddress(first.getAddress(), number(first.getPort(), ports.size()));
            ports.add(Loops.call(loop, () -> new SharedPort(loop, address, dscp, reader, counters)));
        }
    }

    /** Returns the port of a loop that has been given one. */
    public SharedPort on(Loop loop) {
        return ports.stream()
                .filter(port -> port.loop().equals(loop))
                .findFirst()
                .orElseThrow();
    }

    /** Returns null unless a loop has the port with this number. */
    public @Nullable SharedPort withNumber(int number) {
        return ports.stream()
                .filter(port -> port.number() == number)
                .findFirst()
                .orElse(null);
    }

    @Override
    public void close() {
        ports.forEach(port -> Loops.run(port.loop(), port::close));
        ports.clear();
    }
}
