package org.traugw.gateway.abis.octoi;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.LinkSettings;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.text.RateLimitedLog;
import org.traugw.gateway.wire.OctoiMessage;
import org.traugw.metrics.GatewayMetrics;

/**
 * One port that many lines log in at. It sorts out what is not a line's own, and hands the rest to that line's account.
 * It is thread-safe: logins are read on one loop, and each session's datagrams on its line's.
 */
public final class OctoiServer implements Receiver {
    private enum Drop {
        MALFORMED,
        NO_SESSION,
        UNKNOWN_ACCOUNT,
        NOT_ALLOWED,
        LINE_IN_USE,
        OVERLOAD,
        SOCKET_ERROR
    }

    private final Map<String, OctoiAccount> accounts = new ConcurrentHashMap<>();
    private final Map<InetSocketAddress, OctoiAccount> clients = new ConcurrentHashMap<>();
    private final RateLimitedLog log = new RateLimitedLog(OctoiServer.class);
    private final BooleanSupplier complete;
    private final Consumer<Drop> drops;
    private final Socket socket;

    /**
     * Call it on the loop that is to read the logins.
     *
     * @param complete tells whether every configured account has been opened, so that a missing one is the client's mistake
     */
    public OctoiServer(InetSocketAddress listen, int dscp, BooleanSupplier complete, Loop loop, GatewayMetrics metrics)
            throws IOException {
        this.complete = complete;
        drops = metrics.counters(
                "octoi.dropped.packets", "Packets at OCTOI servers that reached no line", "reason", Drop.class);
        socket = loop.bind(listen, SocketProfile.tunnel(dscp), this);
    }

    /** Lets a line log in. */
    public Link open(String name, LinkSettings settings, Tunnel tunnel) {
        OctoiAccount account = new OctoiAccount(name, settings, tunnel, this);
        accounts.put(name, account);
        return account;
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        OctoiAccount client = clients.get(from);
        switch (OctoiMessage.type(data, length)) {
            case OctoiMessage.TDM_DATA -> {
                OctoiAccount owner = client == null ? soleClientAt(from) : client;
                if (owner == null) {
                    drops.accept(Drop.NO_SESSION);
                } else {
                    handOver(owner, data, length, from, now);
                }
            }
            case OctoiMessage.SERVICE_REQUEST -> request(client, data, length, from, now);
            case OctoiMessage.ECHO_REQUEST -> {
                if (client != null) {
                    handOver(client, data, length, from, now);
                } else if (accounts.values().stream().anyMatch(account -> account.allows(from))) {
                    socket.send(OctoiMessage.echoResponse(data, length), length, from);
                } else {
                    drops.accept(Drop.NOT_ALLOWED);
                }
            }
            case OctoiMessage.INVALID -> drops.accept(Drop.MALFORMED);
            default -> {}
        }
    }

    /** Returns the session at a source's address that takes any port, unless that address has several. */
    private @Nullable OctoiAccount soleClientAt(InetSocketAddress source) {
        OctoiAccount found = null;
        for (OctoiAccount client : clients.values()) {
            if (client.mayComeFrom(source)) {
                if (found != null) {
                    return null;
                }
                found = client;
            }
        }
        return found;
    }

    /**
     * osmo-e1d never asks again after a rejection, so whatever a reload or time may mend is met with silence. That includes
     * an unknown account: a site may be switched on before its entry is added.
     */
    private void request(@Nullable OctoiAccount client, byte[] data, int length, InetSocketAddress from, long now) {
        String name = OctoiMessage.name(data);
        boolean wasComplete = complete.getAsBoolean();
        OctoiAccount account = accounts.get(name);
        if (account == null && !(wasComplete && complete.getAsBoolean())) {
            drops.accept(Drop.NO_SESSION);
        } else if (account == null) {
            refuse(Drop.UNKNOWN_ACCOUNT, name, from, "no such account");
        } else if (OctoiMessage.service(data) != OctoiMessage.FRAMED_E1) {
            refuse(Drop.UNKNOWN_ACCOUNT, name, from, "no such service");
            byte[] rejection = OctoiMessage.rejection(OctoiMessage.service(data), "Unsupported service");
            socket.send(rejection, rejection.length, from);
        } else if (!account.allows(from)) {
            refuse(Drop.NOT_ALLOWED, name, from, "the address is not allowed");
        } else if (client == null ? account.peer() != null : client != account) {
            refuse(Drop.LINE_IN_USE, name, from, "the account or the address has a live session");
        } else {
            handOver(account, data, length, from, now);
        }
    }

    private void refuse(Drop reason, String name, InetSocketAddress from, String why) {
        drops.accept(reason);
        log.warn(() -> "OCTOI login as " + Names.quote(name) + " from " + Addresses.format(from) + " refused: " + why);
    }

    private void handOver(OctoiAccount account, byte[] data, int length, InetSocketAddress from, long now) {
        if (!account.offer(data, length, from, now)) {
            drops.accept(Drop.OVERLOAD);
        }
    }

    /** Gives an address to an account, unless another has it. */
    boolean claim(InetSocketAddress client, OctoiAccount account) {
        return clients.putIfAbsent(client, account) == null;
    }

    /** Opens a session's socket. Call it on the loop that is to read that. */
    Socket branch(InetSocketAddress client) {
        return socket.branch(client, this);
    }

    void release(InetSocketAddress client) {
        clients.remove(client);
    }

    void closed(String account) {
        accounts.remove(account);
    }

    @Override
    public void oversized() {
        drops.accept(Drop.MALFORMED);
    }

    @Override
    public void failed() {
        drops.accept(Drop.SOCKET_ERROR);
    }

    /** Call it on the loop that reads the logins. */
    public void close() {
        socket.close();
    }
}
