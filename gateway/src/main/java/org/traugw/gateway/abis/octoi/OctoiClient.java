package org.traugw.gateway.abis.octoi;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.LinkSettings;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.wire.OctoiMessage;
import org.traugw.metrics.Event;

/** Logs in at an OCTOI server, and does so again whenever the session ends. */
public final class OctoiClient implements Link {
    private static final Logger LOG = LoggerFactory.getLogger(OctoiClient.class);

    private static final long RETRY = TimeUnit.SECONDS.toNanos(1);

    /** osmo-e1d repeats a rejection for 10 s, whatever is asked. */
    private static final long RETRY_AFTER_REFUSAL = TimeUnit.SECONDS.toNanos(15);

    private final Tunnel tunnel;
    private final String account;
    private final OctoiSession session;
    private final PeerSocket socket;
    private long nextRequest;
    private boolean refused;

    public OctoiClient(Tunnel tunnel, String account, PeerSocket.Path path) throws IOException {
        this.tunnel = tunnel;
        this.account = account;
        session = new OctoiSession(tunnel, account);
        nextRequest = tunnel.loop().now();
        socket = new PeerSocket(
                path, tunnel.loop(), tunnel.tally(), (data, length, from, now) -> receive(data, length, now));
    }

    private void receive(byte[] data, int length, long now) {
        switch (OctoiMessage.type(data, length)) {
            case OctoiMessage.TDM_DATA -> session.receive(data, length, now);
            case OctoiMessage.ECHO_REQUEST -> socket.send(OctoiMessage.echoResponse(data, length), length);
            case OctoiMessage.ACCEPTANCE -> {
                if (!session.isOpen()) {
                    session.start(socket, Addresses.format(peer()), now);
                }
            }
            case OctoiMessage.REJECTION -> refuse("rejects it: " + Names.quote(OctoiMessage.reason(data)), now);
            // Only known peers are talked to.
            case OctoiMessage.REDIRECT ->
                refuse("redirects to " + Names.quote(OctoiMessage.redirectAddress(data)) + "; make that the peer", now);
            case OctoiMessage.INVALID -> tunnel.tally().count(Event.TUNNEL_MALFORMED);
            default -> {}
        }
    }

    private void refuse(String what, long now) {
        if (!session.isOpen() && !refused) {
            refused = true;
            nextRequest = now + RETRY_AFTER_REFUSAL;
            tunnel.tally().count(Event.TUNNEL_REJECTED);
            LOG.warn("OCTOI account {}: the server {} {}", account, Addresses.format(peer()), what);
        }
    }

    @Override
    public boolean adoptSession(ByteBuffer in) {
        session.adopt(socket);
        return true;
    }

    @Override
    public void tick(long now) {
        session.tick(now);
        if (!session.isOpen() && now - nextRequest >= 0) {
            nextRequest = now + RETRY;
            refused = false;
            byte[] request = OctoiMessage.request(account);
            socket.send(request, request.length);
        }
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
