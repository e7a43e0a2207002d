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

    /**
     * Opens a socket on the same port for just one peer, with buffers of its own, so that what happens to that peer holds
     * up no other. Call it on the loop that is to read the new socket. Where the system cannot do that, what it returns
     * only sends, through this socket, and the peer's datagrams go on arriving here.
     */
    default Socket branch(InetSocketAddress peer, Receiver receiver) {
        return new SharedSocket(this, this::send, () -> {});
    }

    /** Changes the marking of what it sends. Call it on its loop. */
    default void setDscp(int dscp) {}

    /** Sends a copy of the data, from any thread, without blocking. A failure is reported to the receiver. */
    void send(byte[] data, int length, InetSocketAddress to);

    @Override
    void close();

    /** Returns this socket with another way of sending, for a simulator to record or to spoil what passes. */
    default Socket sendingThrough(Sender sender) {
        return new SharedSocket(this, sender, this::close);
    }
}
