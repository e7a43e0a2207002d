package org.traugw.gateway.runtime.standby;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.net.Addresses;

/**
 * Which of {@code state.replication.peers} is which.
 *
 * @param own the address by which the other node knows this one, or a wildcard if the file does not say
 */
record PairAddresses(InetAddress own, InetSocketAddress other) {
    static PairAddresses of(Config.Replication config) throws IOException {
        InetSocketAddress listen = config.listen();
        boolean wildcard = listen.getAddress().isAnyLocalAddress();
        if (!wildcard && !Addresses.isLocal(listen.getAddress())) {
            throw new IOException("state.replication.listen: this node lacks the address " + Addresses.format(listen));
        }
        List<InetSocketAddress> others = config.peers().stream()
                .filter(peer -> wildcard
                        ? peer.getPort() != listen.getPort() || !Addresses.isLocal(peer.getAddress())
                        : !peer.equals(listen))
                .toList();
        if (others.size() != 1) {
            throw new IOException("state.replication.peers: "
                    + (others.isEmpty()
                            ? "lists only this node"
                            : "neither is this node, at " + Addresses.format(listen)));
        }
        InetAddress own = config.peers().stream()
                .filter(peer -> !others.contains(peer))
                .findFirst()
                .orElse(listen)
                .getAddress();
        return new PairAddresses(own, others.get(0));
    }
}
