package org.traugw.gateway.media.mux;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.wire.HeaderExpander;

/** What the multiplexed calls of one loop share: an outlet for each peer that any of them sends to. It lives on that loop. */
final class Outlets {
    /** The entries of a datagram share both its addresses (TS 48.103 5.5.2.1). */
    private record Path(@Nullable InetAddress from, InetSocketAddress to) {
        static Path to(InetSocketAddress peer) {
            return new Path(Addresses.reachedBy(peer), peer);
        }
    }

    /** Room for the packet that a call has in hand, and for the word that a payload's reader may load past its end. */
    final byte[] packet = new byte[HeaderExpander.MAX_PACKET + Long.BYTES];

    private final SharedPort port;
    private final Map<Path, Outlet> byPath = new HashMap<>();

    Outlets(SharedPort port) {
        this.port = port;
    }

    Outlet acquire(InetSocketAddress peer) {
        Outlet outlet = byPath.computeIfAbsent(Path.to(peer), path -> new Outlet(port, peer));
        outlet.addCall();
        return outlet;
    }

    void release(Outlet outlet) {
        if (outlet.removeCall()) {
            byPath.remove(Path.to(outlet.peer()));
        }
    }
}
