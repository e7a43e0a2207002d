package org.traugw.gateway.abis.tunnel;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;

/** The ports of pseudowires with {@link Labels}. Lines share where they listen, and toward different peers a label too. */
public final class LabelPorts {
    /** Why a datagram reached no line. */
    public enum Drop {
        UNKNOWN_SOURCE,
        OVERSIZED,
        OVERLOAD,
        SOCKET_ERROR
    }

    private final Map<InetSocketAddress, LabelPort> ports = new HashMap<>();
    private final BooleanSupplier complete;
    private final Consumer<Drop> drops;

    /**
     * Makes them for one thread at a time. Both arguments are called on any loop.
     *
     * @param complete tells whether every configured line has been linked, so that an unknown source is a mistake
     */
    public LabelPorts(BooleanSupplier complete, Consumer<Drop> drops) {
        this.complete = complete;
        this.drops = drops;
    }

    /** Opens the two ports that a pseudowire needs, unless they are open. A new one is read on the given loop. */
    public void open(PeerSocket.Path path, Labels labels, Loop loop) throws IOException {
        for (InetSocketAddress address : List.of(path.listen(), labels.ownSource(path.listen()))) {
            if (!ports.containsKey(address)) {
                ports.put(address, Loops.call(loop, () -> new LabelPort(address, path.dscp(), loop, complete, drops)));
            }
        }
    }

    /** Connects a tunnel to its ports, which must be open. Call it on the tunnel's loop. */
    public Link link(Tunnel tunnel, PeerSocket.Path path, Labels labels) {
        LabelPort in = Objects.requireNonNull(ports.get(path.listen()));
        LabelPort out = Objects.requireNonNull(ports.get(labels.ownSource(path.listen())));
        LabelledLink link = new LabelledLink(tunnel, path, labels.peerSource(path.peer()), in, out);
        in.add(link);
        tunnel.attach(link);
        return link;
    }

    /** Closes all but these. */
    public void retain(Set<InetSocketAddress> needed) {
        for (InetSocketAddress address : List.copyOf(ports.keySet())) {
            if (!needed.contains(address)) {
                Objects.requireNonNull(ports.remove(address)).close();
            }
        }
    }
}
