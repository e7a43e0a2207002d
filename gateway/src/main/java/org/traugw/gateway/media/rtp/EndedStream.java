package org.traugw.gateway.media.rtp;

import java.net.InetSocketAddress;
import org.traugw.gateway.wire.RtpPacket;

/**
 * What last came to a port, from a peer that it no longer has. Its late packets must not be taken for those of the next
 * peer at the same address, whose source port may be unknown.
 *
 * @param peer as it was signalled
 */
public record EndedStream(InetSocketAddress peer, int sourcePort, int ssrc) {
    boolean includes(InetSocketAddress source, RtpPacket packet) {
        return source.equals(peer) || (source.getPort() == sourcePort && packet.ssrc() == ssrc);
    }
}
