package org.traugw.gateway.abis.tunnel;

import java.net.InetSocketAddress;

/**
 * The source ports that name a pseudowire in RAD's convention (RFC 5087 4.1), where all of them go to one port, usually 2142.
 *
 * @param own the one that we send from
 * @param peer the one that the peer sends from
 */
public record Labels(int own, int peer) {
    /** Returns where we send from, given where we listen. */
    public InetSocketAddress ownSource(InetSocketAddress listen) {
        return new InetSocketAddress(listen.getAddress(), own);
    }

    /** Returns where the peer sends from, given where it listens. */
    public InetSocketAddress peerSource(InetSocketAddress peerListen) {
        return new InetSocketAddress(peerListen.getAddress(), peer);
    }

    /** Returns them as the peer sees them. */
    public Labels reversed() {
        return new Labels(peer, own);
    }
}
