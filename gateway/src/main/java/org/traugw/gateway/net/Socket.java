package org.traugw.gateway.net;

import java.net.InetSocketAddress;

/** A bound UDP socket. It stays unconnected, so that datagrams from strangers are counted and not hidden by the kernel. */
public interface Socket extends AutoCloseable {
    InetSocketAddress address();

    /** Sends a copy of the data, from any thread, without blocking. A failure is reported to the receiver. */
    void send(byte[] data, int length, InetSocketAddress to);

    @Override
    void close();
}
