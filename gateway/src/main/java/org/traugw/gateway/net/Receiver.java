package org.traugw.gateway.net;

import java.net.InetSocketAddress;

/** Takes what arrives at a socket, on the socket's loop. */
@FunctionalInterface
public interface Receiver {
    /** Takes a datagram. The array is only lent. */
    void receive(byte[] data, int length, InetSocketAddress from, long now);

    /** Hears of a datagram that was longer than the socket takes. */
    default void oversized() {}

    /** Hears of a datagram that could not be sent or received. */
    default void failed() {}
}
