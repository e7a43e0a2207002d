package org.traugw.gateway.abis.tunnel;

import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.metrics.Event;

/**
 * A pseudowire with {@link Labels}. From its first datagram on it has a branch of each of its two ports, on its own loop, so
 * that it costs what any other tunnel does and no line can fill another's buffers. A standby's ports have no branches before.
 */
final class LabelledLink implements Link, Receiver, Tunnel.Sender {
    /** A second of the usual packets. */
    private static final int MAX_QUEUED = 1024;

    private record Branches(Socket in, Socket out) {}

    private final Tunnel tunnel;
    private final InetSocketAddress source;
    private final LabelPort in;
    private final LabelPort out;
    private final Semaphore queue = new Semaphore(MAX_QUEUED);
    private volatile InetSocketAddress peer;
    private volatile @Nullable InetSocketAddress stranger;
    private @Nullable Branches branches;
    private int dscp;
    private boolean closed;

    LabelledLink(Tunnel tunnel, PeerSocket.Path path, InetSocketAddress source, LabelPort in, LabelPort out) {
        this.tunnel = tunnel;
        this.source = source;
        this.in = in;
        this.out = out;
        peer = path.peer();
        dscp = path.dscp();
    }

    /** Returns where the peer's datagrams come from. */
    InetSocketAddress source() {
        return source;
    }

    /** Takes a datagram on any loop, and returns false if the line's own is too far behind. */
    boolean offer(byte[] data, int length, InetSocketAddress from, long now) {
        if (tunnel.loop().executor().inEventLoop()) {
            receive(data, length, from, now);
            return true;
        }
        byte[] copy = Arrays.copyOf(data, length);
        return post(() -> receive(copy, length, from, now));
    }

    /** Hears on any loop of a source that names no line. If that is its peer's host while it is down, the label is wrong. */
    void suspect(InetSocketAddress from) {
        if (tunnel.state() != Tunnel.State.UP && from.getAddress().equals(source.getAddress())) {
            stranger = from;
            post(() -> tunnel.tally().count(Event.TUNNEL_UNKNOWN_SOURCE));
        }
    }

    private boolean post(Runnable task) {
        if (!queue.tryAcquire()) {
            return false;
        }
        tunnel.loop().executor().execute(() -> {
            queue.release();
            task.run();
        });
        return true;
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        if (closed) {
            return;
        }
        if (branches == null) {
            peer = Addresses.withPort(from, peer.getPort());
            Socket sending = out.socket().branch(peer, new WrongWay());
            sending.setDscp(dscp);
            branches = new Branches(in.socket().branch(from, this), sending);
        }
        tunnel.receive(data, length, now);
    }

    @Override
    public void oversized() {
        tunnel.tally().count(Event.TUNNEL_OVERSIZED);
    }

    @Override
    public void failed() {
        tunnel.tally().count(Event.TUNNEL_SOCKET_ERROR);
    }

    @Override
    public void send(byte[] data, int length) {
        (branches == null ? out.socket() : branches.out).send(data, length, peer);
    }

    @Override
    public Tunnel tunnel() {
        return tunnel;
    }

    @Override
    public InetSocketAddress peer() {
        return peer;
    }

    @Override
    public @Nullable InetSocketAddress stranger() {
        return stranger;
    }

    @Override
    public void configure(LinkSettings settings) {
        dscp = settings.dscp();
        if (branches != null) {
            branches.out.setDscp(dscp);
        }
    }

    @Override
    public void close() {
        closed = true;
        in.remove(this);
        if (branches != null) {
            branches.in.close();
            branches.out.close();
        }
    }

    /** Nothing should come to the port that we send from. */
    private final class WrongWay implements Receiver {
        @Override
        public void receive(byte[] data, int length, InetSocketAddress from, long now) {
            tunnel.tally().count(Event.TUNNEL_UNKNOWN_SOURCE);
        }

        @Override
        public void failed() {
            LabelledLink.this.failed();
        }
    }
}
