package org.traugw.gateway.media.mux;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.MultiplexEntry;
import org.traugw.metrics.GatewayMetrics;

/** The RTP multiplexing of TS 48.103 5.5 at one address: its ports, and which call each entry is for. Any loop may use it. */
public final class Multiplexer {
    private final InetSocketAddress first;
    private final boolean compression;
    private final SharedPorts ports;
    private final Map<SharedPort, Outlets> outlets = new ConcurrentHashMap<>();

    /** By half of the RTP port, as an entry names it. */
    private final AtomicReferenceArray<@Nullable MultiplexLeg> calls = new AtomicReferenceArray<>(1 << 15);

    /** Takes the first loop's port, and whether to offer and send short headers. It binds nothing until its ports are opened. */
    public Multiplexer(InetSocketAddress first, boolean compression, GatewayMetrics metrics) {
        this.first = first;
        this.compression = compression;
        ports = new SharedPorts("multiplex", first, this::read, metrics);
    }

    public SharedPorts ports() {
        return ports;
    }

    /**
     * Becomes a session's carrier, on the session's loop. It returns null for a session that entries cannot name: one on an odd
     * port, or at another address.
     */
    public @Nullable MultiplexLeg carry(RtpSession session) {
        InetSocketAddress local = session.address();
        if (local.getPort() % 2 != 0 || !local.getAddress().equals(first.getAddress())) {
            return null;
        }
        MultiplexLeg leg = new MultiplexLeg(this, session, compression);
        session.setCarrier(leg);
        return leg;
    }

    /** Names the call at an RTP port, or with null none. */
    void enter(int rtpPort, @Nullable MultiplexLeg call) {
        calls.set(rtpPort / 2, call);
    }

    Outlets outlets(SharedPort port) {
        return outlets.computeIfAbsent(port, Outlets::new);
    }

    private void read(SharedPort port, byte[] data, int length, InetSocketAddress from, long now) {
        int at = 0;
        do {
            int size = MultiplexEntry.size(data, at, length);
            if (size == 0) {
                port.drop(Drop.TRUNCATED);
                return;
            }
            port.deliver(calls.get(MultiplexEntry.destinationPort(data, at) / 2), data, at, size, from, now);
            at += size;
        } while (at < length);
    }
}
