package org.traugw.gateway.media.rtp;

import java.net.InetSocketAddress;
import org.traugw.gateway.net.Loop;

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
}
