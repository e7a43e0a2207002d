package org.traugw.gateway.media.rtp;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.wire.MultiplexAnnouncement;
import org.traugw.gateway.wire.RtpPacket;

/**
 * Carries a session's RTP packets in datagrams that many calls share. It runs on the session's loop, and hands what it
 * receives to {@link RtpSession#receiveCarried}.
 */
public interface Carrier {
    /** Takes a packet for this address, or returns false to have it sent from the session's own port. */
    boolean send(byte[] packet, int length, InetSocketAddress to);

    /** Lives on this loop from now on. It is called there. */
    void join(Loop loop);

    /** Lets go of its loop, as the session moves to another or ends. */
    void leave();

    /** Frees what it holds for the session, which has ended. */
    default void close() {}

    /** Hears what signalling has settled, as it joins and at each change. */
    void describe(Carriage carriage);

    /** Returns true if it shows the tap its own datagrams, in place of the session's packets. */
    default boolean takeTap(@Nullable DatagramTap tap) {
        return false;
    }

    /** Hears that the session has another peer, or none. */
    default void changePeer(@Nullable InetSocketAddress peer) {}

    /** Sees each RTP packet that the session takes, however it has come. */
    default void note(RtpPacket packet, InetSocketAddress from, long now) {}

    /** Returns what the session's RTCP is to say of multiplexing, or null for nothing. */
    default @Nullable MultiplexAnnouncement announcement() {
        return null;
    }

    /** Hears what the peer's RTCP says of multiplexing. */
    default void hear(MultiplexAnnouncement announcement, InetSocketAddress from) {}

    /** Does what is due a few times a second. */
    default void tick(long now) {}
}
