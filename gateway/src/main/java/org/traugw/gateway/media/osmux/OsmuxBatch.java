package org.traugw.gateway.media.osmux;

import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.traugw.gateway.media.mux.SharedPort;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;

/**
 * What one loop's calls send from one port to one peer. All goes out together, in as many datagrams as it takes, so that each
 * call's frames share a header however many calls there are.
 */
final class OsmuxBatch {
    /** Whence and whither. */
    record Route(SharedPort port, InetSocketAddress peer) {}

    /** While anybody speaks, frames set the batch off. The timer is for the pauses. */
    private static final int TIMER_MILLIS = 10;

    // What Ethernet carries unfragmented
    private static final int MAX_IPV4 = 1472;
    private static final int MAX_IPV6 = 1452;

    private final Route route;
    private final Loop loop;
    private final long longestWait;
    private final byte[] datagram;
    private final List<OsmuxCircuit> waiting = new ArrayList<>();
    private final Future<?> timer;
    private long due;
    private int members;

    OsmuxBatch(Route route, Loop loop, int factor) {
        this.route = route;
        this.loop = loop;
        longestWait = TimeUnit.MILLISECONDS.toNanos(20L * factor);
        datagram = new byte[route.peer.getAddress() instanceof Inet4Address ? MAX_IPV4 : MAX_IPV6];
        timer = Loops.repeat(loop, TIMER_MILLIS, "the timer of Osmux", this::sendIfDue);
    }

    Route route() {
        return route;
    }

    void join() {
        members++;
    }

    /**
     * Lets a call go, and tells whether it was the last. Its frames leave in a datagram of their own: the peer may have
     * ended the call, and an older one gives up a datagram at the first circuit that it does not know.
     */
    boolean leave(OsmuxCircuit circuit) {
        if (waiting.remove(circuit)) {
            send(circuit.takeChunks(datagram, 0));
        }
        if (--members == 0) {
            timer.cancel(false);
        }
        return members == 0;
    }

    /** Hears that a call has the first of its frames for this batch. */
    void add(OsmuxCircuit circuit) {
        if (waiting.isEmpty()) {
            due = loop.now() + longestWait;
        }
        waiting.add(circuit);
    }

    void sendIfDue() {
        if (!waiting.isEmpty() && loop.now() - due >= 0) {
            sendAll();
        }
    }

    void sendAll() {
        int length = 0;
        for (int i = 0; i < waiting.size(); i++) {
            OsmuxCircuit circuit = waiting.get(i);
            if (length + circuit.waitingOctets() > datagram.length) {
                send(length);
                length = 0;
            }
            length += circuit.takeChunks(datagram, length);
        }
        waiting.clear();
        send(length);
    }

    private void send(int length) {
        route.port.send(datagram, length, route.peer);
    }
}
