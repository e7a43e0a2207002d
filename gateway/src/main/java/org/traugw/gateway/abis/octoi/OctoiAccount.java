package org.traugw.gateway.abis.octoi;

import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.Subnet;
import org.traugw.gateway.wire.OctoiMessage;

/** One line at an OCTOI server. Its name travels in clear, so a live session is never given to another address. */
final class OctoiAccount implements Link {
    /** Four seconds of the usual packets. */
    private static final int MAX_QUEUED = 1024;

    /** A request this soon after the acceptance is a copy of the first, not a client that has started over. */
    private static final long COPY = TimeUnit.MILLISECONDS.toNanos(500);

    private final List<Subnet> allowed;
    private final Tunnel tunnel;
    private final OctoiSession session;
    private final Socket socket;
    private final Map<InetSocketAddress, OctoiAccount> clients;
    private final Runnable onClose;
    private final Semaphore queue = new Semaphore(MAX_QUEUED);
    private volatile @Nullable InetSocketAddress peer;
    private boolean closed;

    OctoiAccount(
            String name,
            List<Subnet> allowed,
            Tunnel tunnel,
            Socket socket,
            Map<InetSocketAddress, OctoiAccount> clients,
            Runnable onClose) {
        this.allowed = allowed;
        this.tunnel = tunnel;
        this.socket = socket;
        this.clients = clients;
        this.onClose = onClose;
        session = new OctoiSession(tunnel, name);
    }

    boolean allows(InetSocketAddress address) {
        return Subnet.anyContains(allowed, address.getAddress());
    }

    /** Takes a request or TDM data on the server's loop, and returns false if the line's own is too far behind. */
    boolean offer(byte[] data, int length, InetSocketAddress from, long now) {
        if (tunnel.loop().executor().inEventLoop()) {
            receive(data, length, from, now);
            return true;
        }
        if (!queue.tryAcquire()) {
            return false;
        }
        byte[] copy = Arrays.copyOf(data, length);
        tunnel.loop().executor().execute(() -> {
            queue.release();
            receive(copy, length, from, now);
        });
        return true;
    }

    private void receive(byte[] data, int length, InetSocketAddress from, long now) {
        boolean known = from.equals(peer);
        if (OctoiMessage.type(data, length) == OctoiMessage.TDM_DATA) {
            if (known) {
                session.receive(data, length, now);
            }
        } else if (known || (peer == null && !closed && clients.putIfAbsent(from, this) == null)) {
            peer = from;
            byte[] acceptance = OctoiMessage.acceptance();
            socket.send(acceptance, acceptance.length, from);
            if (!known || now - session.started() > COPY) {
                session.start((out, size) -> socket.send(out, size, from), Addresses.format(from), now);
            }
        }
    }

    @Override
    public void tick(long now) {
        session.tick(now);
        if (!session.isOpen()) {
            forgetPeer();
        }
    }

    private void forgetPeer() {
        InetSocketAddress last = peer;
        if (last != null) {
            clients.remove(last);
            peer = null;
        }
    }

    @Override
    public Tunnel tunnel() {
        return tunnel;
    }

    @Override
    public @Nullable InetSocketAddress peer() {
        return peer;
    }

    @Override
    public void close() {
        closed = true;
        forgetPeer();
        onClose.run();
    }
}
