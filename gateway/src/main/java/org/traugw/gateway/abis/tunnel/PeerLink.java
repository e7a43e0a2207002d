package org.traugw.gateway.abis.tunnel;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A tunnel that has no sessions: it takes whatever its one peer sends. */
public final class PeerLink implements Link {
    private final Tunnel tunnel;
    private final PeerSocket socket;

    public PeerLink(Tunnel tunnel, PeerSocket.Path path) throws IOException {
        this.tunnel = tunnel;
        socket = new PeerSocket(
                path, tunnel.loop(), tunnel.tally(), (data, length, from, now) -> tunnel.receive(data, length, now));
        tunnel.attach(socket);
    }

    @Override
    public Tunnel tunnel() {
        return tunnel;
    }

    @Override
    public InetSocketAddress peer() {
        return socket.peer();
    }

    @Override
    public @Nullable InetSocketAddress stranger() {
        return socket.stranger();
    }

    @Override
    public void configure(LinkSettings settings) {
        socket.configure(settings);
    }

    @Override
    public void close() {
        socket.close();
    }
}
