package org.traugw.gateway.abis.tunnel;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** A tunnel's socket, which talks to one fixed peer and counts what else happens to it. */
public final class PeerSocket implements Receiver, Tunnel.Sender {
    /** The two ends, and the marking of what we send. */
    public record Path(InetSocketAddress listen, InetSocketAddress peer, int dscp) {}

    private final InetSocketAddress peer;
    private final Tally tally;
    private final Receiver receiver;
    private final Socket socket;

    public PeerSocket(Path path, Loop loop, Tally tally, Receiver receiver) throws IOException {
        this.peer = path.peer();
        this.tally = tally;
        this.receiver = receiver;
        socket = loop.bind(path.listen(), SocketProfile.tunnel(path.dscp()), this);
    }

    public InetSocketAddress peer() {
        return peer;
    }

    @Override
    public void send(byte[] data, int length) {
        socket.send(data, length, peer);
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        if (peer.equals(from)) {
            receiver.receive(data, length, from, now);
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

    public void close() {
        socket.close();
    }
}
