package org.traugw.gateway.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@code state.replication}. */
final class ReplicationReader {
    private static final int SHORTEST_SECRET = 16;

    private ReplicationReader() {}

    static Config.@Nullable Replication read(Section state) {
        if (!state.mentions("replication")) {
            return null;
        }
        Section section = state.section("replication", "address", "listen", "peers", "secret");
        if (!state.flag("standby", false) && state.isSound("standby")) {
            state.report("replication", "needs 'standby: true'");
        }
        InetAddress address =
                section.required("address", ReplicationReader::floating, Values.UNREAD_ADDRESS.getAddress());
        InetSocketAddress listen = section.required("listen", Values::socketAddress, Values.UNREAD_ADDRESS);
        section.require("peers");
        List<InetSocketAddress> peers = section.list("peers", Values.peerOf(listen.getAddress()));
        if (peers.size() > 2 || peers.stream().allMatch(listen::equals)) {
            section.report("peers", "expected the two nodes of the pair, or the other one alone");
        }
        String own = "needs a node's own address, not the floating one";
        if (section.isSound("address") && listen.getAddress().equals(address)) {
            section.report("listen", own);
        }
        if (peers.stream().anyMatch(peer -> peer.getAddress().equals(address))) {
            section.report("peers", own);
        }
        return new Config.Replication(
                address, listen, peers, section.required("secret", ReplicationReader::secret, ""));
    }

    private static InetAddress floating(String text) {
        InetAddress address = Values.host(text);
        if (address.isAnyLocalAddress()) {
            throw new IllegalArgumentException("expected the address that moves between the nodes, not a wildcard");
        }
        return address;
    }

    private static String secret(String text) {
        if (text.length() < SHORTEST_SECRET) {
            throw new IllegalArgumentException(
                    "expected at least " + SHORTEST_SECRET + " characters, as from 'openssl rand -hex 16'");
        }
        return text;
    }
}
