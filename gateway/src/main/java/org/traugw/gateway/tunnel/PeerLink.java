package org.traugw.gateway.tunnel;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** A tunnel on a socket of its own, with one fixed peer. */
public final class PeerLink implements Receiver, AutoCloseable {
    private final InetSocketAddress peer;
    private final Tally tally;
    private final Socket socket;
    private final Tunnel tunnel;

    public PeerLink(
            Encapsulation encapsulation,
            TunnelOptions options,
            InetSocketAddress listen,
            InetSocketAddress peer,
            int dscp,
            Loop loop,
            Tally tally)
            throws IOException {
        this.peer = peer;
        this.tally = tally;
        Socket bound = loop.bind(listen, SocketProfile.tunnel(dscp), this);
        socket = bound;
        tunnel = new Tunnel(encapsulation, options, loop, tally, (data, length) -> bound.send(data, length, peer));
    }

    public Tunnel tunnel() {
        return tunnel;
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        if (peer.equals(from)) {
            tunnel.receive(data, length, now);
        } else {
            tally.count(Event.TUNNEL_UNKNOWN_SOURCE);
        }
    }

    @Override
    public void oversized() {
        tally.count(Event.TUNNEL_OVERSIZED);
    }

    @Override
    public void failed() {
        tally.count(Event.TUNNEL_SOCKET_ERROR);
    }

    @Override
    public void close() {
        socket.close();
    }
}
