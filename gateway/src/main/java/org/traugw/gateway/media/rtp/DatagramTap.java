package org.traugw.gateway.media.rtp;

import java.net.InetSocketAddress;

/** Sees every datagram of a session. */
@FunctionalInterface
public interface DatagramTap {
    /** Takes one to or from the peer. */
    void datagram(InetSocketAddress from, InetSocketAddress to, byte[] data, int length, long now);

    /** Takes one from anybody else. */
    default void stranger(InetSocketAddress from, InetSocketAddress to, byte[] data, int length, long now) {}
}
