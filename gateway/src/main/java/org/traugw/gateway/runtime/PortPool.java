package org.traugw.gateway.runtime;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.net.Addresses;

/** The even ports of the RTP range. A freed one goes to the back, so that an old call's stragglers miss the next. */
final class PortPool {
    private final Config.PortRange range;
    private final InetAddress local;
    private final Queue<Integer> free = new ArrayDeque<>();
    private volatile int available;

    PortPool(Config config) {
        range = config.rtp().ports();
        local = localAddress(config);
        for (int port = (range.first() + 1) & ~1; port < range.last(); port += 2) {
            free.add(port);
        }
        free.removeAll(config.rtp().sharedPorts(config.process().threads()));
        available = free.size();
    }

    /** Returns the address that calls are bound to. */
    static InetAddress localAddress(Config config) {
        Config.PortRange range = config.rtp().ports();
        Config.Replication pair = config.process().replication();
        // From a wildcard, a call's first packets would leave from whichever address the route picks.
        boolean narrow = range.address().isAnyLocalAddress()
                && (Addresses.isLocal(range.advertised())
                        || (pair != null && pair.address().equals(range.advertised())));
        return narrow ? range.advertised() : range.address();
    }

    @Nullable
    InetSocketAddress take() {
        Integer port = free.poll();
        available = free.size();
        return port == null ? null : new InetSocketAddress(local, port);
    }

    /** Takes a certain port, or returns null if it is not free. */
    @Nullable
    InetSocketAddress take(int port) {
        boolean wasFree = free.remove(port);
        available = free.size();
        return wasFree ? new InetSocketAddress(local, port) : null;
    }

    void give(InetSocketAddress address) {
        free.add(address.getPort());
        available = free.size();
    }

    InetSocketAddress advertised(InetSocketAddress bound) {
        return new InetSocketAddress(range.advertised(), bound.getPort());
    }

    /** Safe from any thread. */
    int available() {
        return available;
    }
}
