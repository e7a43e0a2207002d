package org.traugw.gateway.abis.octoi;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.LinkSettings;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.SavedAddress;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.Subnet;
import org.traugw.gateway.wire.OctoiMessage;
import org.traugw.metrics.Event;

/**
 * One line at an OCTOI server. Its name travels in clear, so a live session is never given to another address.
 *
 * <p>Each session has a socket of its own, read on the line's loop. Datagrams for a site that has lost its link wait for
 * ARP in their socket's buffer, and in a shared one would keep every other site's out.
 */
final class OctoiAccount implements Link {
    /** Four seconds of the usual packets. */
    private static final int MAX_QUEUED = 1024;
    /** A request this soon after the acceptance is a copy of the first, not a client that has started over. */
    private static final long COPY = TimeUnit.MILLISECONDS.toNanos(500);

    private final String name;
    private final Tunnel tunnel;
    private final OctoiServer server;
    private final OctoiSession session;
    private final Semaphore queue = new Semaphore(MAX_QUEUED);
    private volatile LinkSettings settings;
    private volatile @Nullable InetSocketAddress peer;
    private volatile @Nullable InetSocketAddress stranger;
    private @Nullable Socket socket;
    private boolean closed;

    OctoiAccount(String name, LinkSettings settings, Tunnel tunnel, OctoiServer server) {
        this.name = name;
        this.settings = settings;
        this.tunnel = tunnel;
        this.server = server;
        session = new OctoiSession(tunnel, name);
    }

    /** Safe from any thread. */
    boolean allows(InetSocketAddress address) {
        return Subnet.anyContains(settings.allowed(), address.getAddress());
    }

    /** Tells whether TDM data from another port than the client's could be the client's. Safe from any thread. */
    boolean mayComeFrom(InetSocketAddress source) {
        InetSocketAddress client = peer;
        return settings.anySourcePort() && client != null && client.getAddress().equals(source.getAddress());
    }

    /** Takes a message on any loop, and returns false if the line's own is too far behind. */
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
        switch (OctoiMessage.type(data, length)) {
            case OctoiMessage.TDM_DATA -> {
                if (socket == null && peer != null) {
                    openSocket(peer);
                }
                if (known) {
                    session.receive(data, length, now);
                } else if (!mayComeFrom(from) || !session.receiveFromOtherPort(data, length, from.getPort(), now)) {
                    stranger = from;
                    tunnel.tally().count(Event.TUNNEL_UNKNOWN_SOURCE);
                }
            }
            case OctoiMessage.ECHO_REQUEST -> send(OctoiMessage.echoResponse(data, length), length);
            default -> {
                if (known || (peer == null && !closed && server.claim(from, this))) {
                    accept(from, known, now);
                }
            }
        }
    }

    private void accept(InetSocketAddress client, boolean again, long now) {
        peer = again ? peer : client;
        openSocket(client);
        byte[] acceptance = OctoiMessage.acceptance();
        send(acceptance, acceptance.length);
        if (!again || now - session.started() > COPY) {
            session.start(this::send, Addresses.format(client), now);
        }
    }

    /** An adopted session gets its socket with its first datagram, when the server's port has surely been bound. */
    private void openSocket(InetSocketAddress client) {
        if (socket == null) {
            socket = server.branch(client);
            socket.setDscp(settings.dscp());
        }
    }

    @Override
    public void saveSession(ByteBuffer out) {
        SavedAddress.write(Objects.requireNonNull(peer), out);
    }

    @Override
    public boolean adoptSession(ByteBuffer in) {
        InetSocketAddress client = SavedAddress.read(in);
        if (peer != null || !allows(client) || !server.claim(client, this)) {
            return false;
        }
        peer = client;
        session.adopt(this::send);
        return true;
    }

    private void send(byte[] data, int length) {
        InetSocketAddress client = peer;
        if (socket != null && client != null) {
            socket.send(data, length, client);
        }
    }

    @Override
    public @Nullable InetSocketAddress stranger() {
        return stranger;
    }

    /** A client that is no longer allowed loses its session. */
    @Override
    public void configure(LinkSettings next) {
        settings = next;
        InetSocketAddress client = peer;
        if (client != null && !allows(client)) {
            session.end("is dropped, as 'allow' no longer lists " + Addresses.format(client));
            forgetPeer();
        } else if (socket != null) {
            socket.setDscp(next.dscp());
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
        if (socket != null) {
            socket.close();
            socket = null;
        }
        if (last != null) {
            server.release(last);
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
        server.closed(name);
    }
}
