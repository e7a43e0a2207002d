package org.traugw.gateway.net;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A bound UDP socket. It takes datagrams from anybody, so that strangers are counted and not hidden by the kernel. */
public interface Socket extends AutoCloseable {
    /** What sends a socket's datagrams. */
    @FunctionalInterface
    interface Sender {
        void send(byte[] data, int length, InetSocketAddress to);
    }

    InetSocketAddress address();

    /** Names the peer that nearly all its datagrams will be to and from, which may make them cheaper. Call it on its loop. */
    default void expect(@Nullable InetSocketAddress peer) {}

    /** Sends a copy of the data, from any thread, without blocking. A failure is reported to the receiver. */
    void send(byte[] data, int length, InetSocketAddress to);

    @Override
    void close();

    /** Returns this socket with another way of sending, for a simulator to record or to spoil what passes. */
    default Socket sendingThrough(Sender sender) {
        Socket plain = this;
        return new Socket() {
            @Override
            public InetSocketAddress address() {
                return plain.address();
            }

            @Override
            public void send(byte[] data, int length, InetSocketAddress to) {
                sender.send(data, length, to);
            }

            @Override
            public void close() {
                plain.close();
            }
        };
    }
}
