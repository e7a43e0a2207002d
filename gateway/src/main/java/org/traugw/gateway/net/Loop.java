package org.traugw.gateway.net;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;

/** The thread that a line lives on, with its clock and its sockets. */
public interface Loop {
    EventLoop executor();

    /** Returns a monotonic time in nanoseconds. */
    long now();

    /** Opens a socket, at once. Call it on this loop. */
    Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException;

    /** Tells whether the last datagrams that came were worked through, whatever came of each. Call it on this loop. */
    default boolean isWorking() {
        return true;
    }

    /** Tells whether its sockets are real. Those of a standby are not yet, and time stands still for its lines. */
    default boolean isOnline() {
        return true;
    }

    /** Returns room for one outgoing datagram, shared by all who run on this loop. */
    byte[] scratch();
}
