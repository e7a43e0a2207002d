package org.traugw.gateway.net;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides which datagrams at a socket are its one peer's. It lives on the socket's loop.
 *
 * <p>Behind address translation the peer's port is not the one that it has named, so it can be known by its address alone.
 * Others at that address, such as an ended call, must not get into its stream. So one port is followed at a time, and is
 * given up only when it has fallen silent, or when the named port itself is heard.
 */
public final class PeerFilter {
    /** With so many datagrams, a source is a stream and no straggler. */
    private static final int STREAM = 10;
    /** After this silence, a straggler gives way. */
    private static final long SHORT_SILENCE = TimeUnit.MILLISECONDS.toNanos(100);

    private static final int NO_PORT = -1;

    private final long longSilence;
    private @Nullable InetSocketAddress peer;
    private boolean anyPort;
    // Of the port that is followed
    private int port = NO_PORT;
    private int datagrams;
    private long lastHeard;
    /** The port of the first stream that gave way. It was only pausing if it comes back, and then has the first right. */
    private int pausedPort = NO_PORT;

    /** Takes the longest pause that the peer's stream may have without giving way to another port. */
    public PeerFilter(long longSilence) {
        this.longSilence = longSilence;
    }

    /** Names the peer, or with null nobody. */
    public void setPeer(@Nullable InetSocketAddress next) {
        peer = next;
        port = NO_PORT;
        pausedPort = NO_PORT;
    }

    public void setAnyPort(boolean anyPort) {
        this.anyPort = anyPort;
    }

    /** Returns where to send to: the named address and port, from the address of ours that the peer has reached. */
    public @Nullable InetSocketAddress peer() {
        return peer;
    }

    /** Returns the port that is followed, or a negative number. */
    public int sourcePort() {
        return port;
    }

    /**
     * Takes a datagram's source, and tells whether it is the peer.
     *
     * @param sameStream whether the datagram's content shows that it goes on with the stream that is followed
     */
    public boolean accepts(InetSocketAddress from, boolean sameStream, long now) {
        if (peer == null || !from.getAddress().equals(peer.getAddress())) {
            return false;
        }

        if (from.getPort() != peer.getPort() && !acceptsPort(from, sameStream, now)) {
            return false;
        }
        follow(from.getPort(), now);
        InetAddress reached = ReturnAddress.reachedBy(from);
        if (reached != null && !reached.equals(ReturnAddress.reachedBy(peer))) {
            peer = new ReturnAddress(peer.getAddress(), peer.getPort(), reached);
        }
        return true;
    }

    private boolean acceptsPort(InetSocketAddress from, boolean sameStream, long now) {
        if (!anyPort) {
            return false;
        }
        boolean silent = port == NO_PORT || now - lastHeard > (datagrams < STREAM ? SHORT_SILENCE : longSilence);
        return from.getPort() == port || silent || sameStream || from.getPort() == pausedPort;
    }

    private void follow(int source, long now) {
        if (source != port) {
            if (port != NO_PORT && datagrams == STREAM && pausedPort == NO_PORT && now - lastHeard > longSilence) {
                pausedPort = port;
            }
            port = source;
            datagrams = source == pausedPort ? STREAM : 0;
        }
        datagrams = Math.min(STREAM, datagrams + 1);
        lastHeard = now;
    }
}
