package org.traugw.gateway.abis.tunnel;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.PeerFilter;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** A tunnel's socket, which talks to one fixed peer and counts what else happens to it. */
public final class PeerSocket implements Receiver, Tunnel.Sender {
    /** The two ends, and the marking of what we send. */
    public record Path(InetSocketAddress listen, InetSocketAddress peer, int dscp) {}

    /** A tunnel sends at least every 200 ms, so after this long another port of the peer's address may be the peer. */
    public static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(300);

    private final PeerFilter filter = new PeerFilter(LONGEST_PAUSE);
    private final Tally tally;
    private final Receiver receiver;
    private final Socket socket;
    private volatile @Nullable InetSocketAddress stranger;

    public PeerSocket(Path path, Loop loop, Tally tally, Receiver receiver) throws IOException {
        filter.setPeer(path.peer());
        this.tally = tally;
        this.receiver = receiver;
        socket = loop.bind(path.listen(), SocketProfile.tunnel(path.dscp()), this);
    }

    public InetSocketAddress peer() {
        return Objects.requireNonNull(filter.peer());
    }

    /** Returns the last source that was not the peer. Safe from any thread. */
    public @Nullable InetSocketAddress stranger() {
        return stranger;
    }

    public void configure(LinkSettings settings) {
        socket.setDscp(settings.dscp());
        filter.setAnyPort(settings.anySourcePort());
    }

    @Override
    public void send(byte[] data, int length) {
        socket.send(data, length, peer());
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        if (filter.accepts(from, false, now)) {
            receiver.receive(data, length, from, now);
        } else {
            stranger = from;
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
