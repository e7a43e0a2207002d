package org.traugw.gateway.net;

import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.AccessDeniedException;
import org.jspecify.annotations.Nullable;

/** Socket addresses as people read them. */
public final class Addresses {
    private Addresses() {}

    /** Returns the numeric form, such as {@code 127.0.0.1:4000} or {@code [::1]:4000}. */
    public static String format(InetSocketAddress address) {
        return NetUtil.toSocketAddressString(NetUtil.toAddressString(address.getAddress()), address.getPort());
    }

    /** Words a failure to bind. */
    public static IOException bindFailure(InetSocketAddress address, Throwable cause) {
        return new IOException("cannot listen on " + format(address) + ": " + reason(cause), cause);
    }

    /** Returns why a socket failed, without the system call that Netty puts in front of the reason. */
    static String reason(Throwable cause) {
        if (cause instanceof AccessDeniedException) {
            return "Permission denied";
        }
        return String.valueOf(cause.getMessage()).replaceFirst("^.*failed[^:]*: ", "");
    }

    /** Returns where to reach a socket on this host: for a wildcard, loopback. */
    public static InetSocketAddress concrete(InetSocketAddress listen) {
        String loopback = listen.getAddress() instanceof Inet4Address ? "127.0.0.1" : "::1";
        return listen.getAddress().isAnyLocalAddress() ? new InetSocketAddress(loopback, listen.getPort()) : listen;
    }

    /** Returns where to bind a socket that talks to just this peer: a free port, and for a peer on loopback there too. */
    public static InetSocketAddress localFor(InetSocketAddress peer) {
        String any = peer.getAddress() instanceof Inet4Address ? "0.0.0.0" : "::";
        InetSocketAddress wildcard = new InetSocketAddress(any, 0);
        return peer.getAddress().isLoopbackAddress() ? concrete(wildcard) : wildcard;
    }

    /** Returns the address of the next port, where RTCP belongs (RFC 3550 clause 11). */
    public static InetSocketAddress next(InetSocketAddress address) {
        return withPort(address, (address.getPort() + 1) & 0xffff);
    }

    /** Returns the address of ours that a peer has reached at a wildcard, or null if that is not known. */
    public static @Nullable InetAddress reachedBy(InetSocketAddress peer) {
        return ReturnAddress.reachedBy(peer);
    }

    static SocketProtocolFamily family(InetSocketAddress address) {
        return address.getAddress() instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
    }

    /** Returns another port of a peer, which is sent to from the address of ours that the peer has reached. */
    public static InetSocketAddress withPort(InetSocketAddress peer, int port) {
        InetAddress reached = ReturnAddress.reachedBy(peer);
        return reached == null
                ? new InetSocketAddress(peer.getAddress(), port)
                : new ReturnAddress(peer.getAddress(), port, reached);
    }

    /** Tells whether a socket bound to one address can talk to another. The IPv6 wildcard serves both families. */
    public static boolean reaches(InetAddress local, InetAddress remote) {
        boolean ipv4 = local instanceof Inet4Address;
        return ipv4 == (remote instanceof Inet4Address) || (!ipv4 && local.isAnyLocalAddress());
    }

    /** Tells whether this host has an address. A bind would not tell: a host can be set to allow any. */
    public static boolean isLocal(InetAddress address) {
        try {
            return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
        } catch (SocketException e) {
            return false;
        }
    }

    /** Tells whether two sockets cannot both be bound. */
    public static boolean clash(InetSocketAddress one, InetSocketAddress other) {
        return one.getPort() == other.getPort()
                && (one.equals(other)
                        || one.getAddress().isAnyLocalAddress()
                        || other.getAddress().isAnyLocalAddress());
    }
}
