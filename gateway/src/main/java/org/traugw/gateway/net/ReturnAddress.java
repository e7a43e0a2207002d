package org.traugw.gateway.net;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * A peer's address, together with the one of ours that it has sent to. A socket that is bound to a wildcard sends to it from
 * there, since peers hear only the address that they know. It equals the plain address.
 */
final class ReturnAddress extends InetSocketAddress {
    private static final long serialVersionUID = 1;

    private final InetAddress reached;

    ReturnAddress(InetAddress peer, int port, InetAddress reached) {
        super(peer, port);
        this.reached = reached;
    }

    /** Returns null if the address does not tell. */
    static @Nullable InetAddress reachedBy(@Nullable InetSocketAddress peer) {
        return peer instanceof ReturnAddress address ? address.reached : null;
    }
}
