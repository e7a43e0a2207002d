package org.traugw.gateway.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A socket that is bound later. Until then it receives nothing, and what it is given to send is lost. */
final class DeferredSocket implements Socket {
    /** The order in which sockets are opened, so that speech is back as soon as can be. */
    enum Step {
        TUNNEL,
        RTP,
        /** RTCP, and calls that have no peer. */
        OTHER,
        /** Connecting to the expected peer, which only makes its datagrams cheaper. */
        CONNECT
    }

    private final Loop loop;
    private final InetSocketAddress address;
    private final Receiver receiver;
    private final Consumer<DeferredSocket> onClose;
    private SocketProfile profile;
    private @Nullable InetSocketAddress expected;
    private volatile @Nullable Socket bound;
    private boolean closed;

    DeferredSocket(
            Loop loop,
            InetSocketAddress address,
            SocketProfile profile,
            Receiver receiver,
            Consumer<DeferredSocket> onClose) {
        this.loop = loop;
        this.address = address;
        this.profile = profile;
        this.receiver = receiver;
        this.onClose = onClose;
    }

    boolean needs(Step step) {
        return switch (step) {
            case TUNNEL -> bound == null && profile.busy();
            case RTP -> bound == null && expected != null;
            case OTHER -> bound == null;
            case CONNECT -> bound != null && expected != null;
        };
    }

    /** Binds it, or if it is bound connects it. Call it on its loop. */
    void advance() throws IOException {
        Socket socket = bound;
        if (socket != null && !closed) {
            socket.expect(expected);
        } else if (!closed) {
            bound = loop.bind(address, profile, receiver);
        }
    }

    @Override
    public InetSocketAddress address() {
        return address;
    }

    @Override
    public void expect(@Nullable InetSocketAddress peer) {
        expected = peer;
        Socket socket = bound;
        if (socket != null) {
            socket.expect(peer);
        }
    }

    @Override
    public Socket branch(InetSocketAddress peer, Receiver owner) {
        Socket socket = bound;
        return socket == null ? Socket.super.branch(peer, owner) : socket.branch(peer, owner);
    }

    @Override
    public void setDscp(int dscp) {
        profile = profile.withDscp(dscp);
        Socket socket = bound;
        if (socket != null) {
            socket.setDscp(dscp);
        }
    }

    @Override
    public void send(byte[] data, int length, InetSocketAddress to) {
        Socket socket = bound;
        if (socket != null) {
            socket.send(data, length, to);
        }
    }

    @Override
    public void close() {
        closed = true;
        onClose.accept(this);
        Socket socket = bound;
        if (socket != null) {
            socket.close();
        }
    }
}
