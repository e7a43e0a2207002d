package org.traugw.gateway.abis.octoi;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.net.Subnet;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.text.RateLimitedLog;
import org.traugw.gateway.wire.OctoiMessage;
import org.traugw.metrics.GatewayMetrics;

/**
 * One port that many lines log in at. The socket is read on one loop, which sorts out what is not a line's own and hands
 * the rest to the loop of its line.
 */
public final class OctoiServer implements Receiver {
    private final Map<String, OctoiAccount> accounts = new ConcurrentHashMap<>();
    private final Map<InetSocketAddress, OctoiAccount> clients = new ConcurrentHashMap<>();
    private final RateLimitedLog log = new RateLimitedLog(OctoiServer.class);
    private final Socket socket;

    private final Runnable malformed;
    private final Runnable noSession;
    private final Runnable unknownAccount;
    private final Runnable notAllowed;
    private final Runnable lineInUse;
    private final Runnable overload;
    private final Runnable socketError;

    /** Call it on the loop that is to read the socket. */
    public OctoiServer(InetSocketAddress listen, int dscp, Loop loop, GatewayMetrics metrics) throws IOException {
        malformed = counter(metrics, "malformed");
        noSession = counter(metrics, "no_session");
        unknownAccount = counter(metrics, "unknown_account");
        notAllowed = counter(metrics, "not_allowed");
        lineInUse = counter(metrics, "line_in_use");
        overload = counter(metrics, "overload");
        socketError = counter(metrics, "socket_error");
        socket = loop.bind(listen, SocketProfile.tunnel(dscp), this);
    }

    private static Runnable counter(GatewayMetrics metrics, String reason) {
        return metrics.counter(
                "octoi.dropped.packets", "Packets at OCTOI servers that reached no line", "reason", reason);
    }

    /** Lets a line log in, from the given addresses. */
    public Link open(String name, List<Subnet> allowed, Tunnel tunnel) {
        OctoiAccount account = new OctoiAccount(name, allowed, tunnel, socket, clients, () -> accounts.remove(name));
        accounts.put(name, account);
        return account;
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        OctoiAccount client = clients.get(from);
        switch (OctoiMessage.type(data, length)) {
            case OctoiMessage.TDM_DATA -> {
                if (client == null) {
                    noSession.run();
                } else {
                    handOver(client, data, length, from, now);
                }
            }
            case OctoiMessage.SERVICE_REQUEST -> request(client, data, length, from, now);
            case OctoiMessage.ECHO_REQUEST -> {
                if (client != null || accounts.values().stream().anyMatch(account -> account.allows(from))) {
                    socket.send(OctoiMessage.echoResponse(data, length), length, from);
                } else {
                    notAllowed.run();
                }
            }
            case OctoiMessage.INVALID -> malformed.run();
            default -> {}
        }
    }

    /** osmo-e1d never asks again after a rejection, so what may pass with time is met with silence. */
    private void request(@Nullable OctoiAccount client, byte[] data, int length, InetSocketAddress from, long now) {
        String name = OctoiMessage.name(data);
        OctoiAccount account = accounts.get(name);
        if (account == null && (accounts.isEmpty() || accounts.containsKey(name))) {
            // The port is bound a moment before its first line is opened, on another thread. The client asks again.
            noSession.run();
        } else if (account == null || OctoiMessage.service(data) != OctoiMessage.FRAMED_E1) {
            refuse(unknownAccount, name, from, "no such account or service");
            byte[] rejection = OctoiMessage.rejection(
                    OctoiMessage.service(data), account == null ? "Unknown user" : "Unsupported service");
            socket.send(rejection, rejection.length, from);
        } else if (!account.allows(from)) {
            refuse(notAllowed, name, from, "the address is not allowed");
        } else if (client == null ? account.peer() != null : client != account) {
            refuse(lineInUse, name, from, "the account or the address has a live session");
        } else {
            handOver(account, data, length, from, now);
        }
    }

    private void refuse(Runnable counter, String name, InetSocketAddress from, String why) {
        counter.run();
        log.warn(() -> "OCTOI login as " + Names.quote(name) + " from " + Addresses.format(from) + " refused: " + why);
    }

    private void handOver(OctoiAccount account, byte[] data, int length, InetSocketAddress from, long now) {
        if (!account.offer(data, length, from, now)) {
            overload.run();
        }
    }

    @Override
    public void oversized() {
        malformed.run();
    }

    @Override
    public void failed() {
        socketError.run();
    }

    public boolean isUnused() {
        return accounts.isEmpty();
    }

    public void close() {
        socket.close();
    }
}
