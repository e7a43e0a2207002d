package org.traugw.gateway.media.rtp;

import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.PeerFilter;
import org.traugw.gateway.wire.RtpPacket;

/** Decides which datagrams at a session's two ports are its peer's. It lives on the session's loop. */
final class PeerSources {
    /** The pauses of a stream with DTX are shorter. One on hold gets its place back when it goes on. */
    static final long LONGEST_PAUSE = TimeUnit.SECONDS.toNanos(2);

    private final ReceptionStatistics reception;
    private final PeerFilter rtp = new PeerFilter(LONGEST_PAUSE);
    private final PeerFilter rtcp = new PeerFilter(LONGEST_PAUSE);
    private @Nullable EndedStream ended;

    PeerSources(ReceptionStatistics reception) {
        this.reception = reception;
    }

    void setPeer(@Nullable InetSocketAddress next) {
        ended = stream();
        rtp.setPeer(next);
        rtcp.setPeer(next == null ? null : Addresses.next(next));
    }

    /** Returns the peer. On a wildcard, it also names the address of ours that the peer has reached. */
    @Nullable
    InetSocketAddress peer() {
        return rtp.peer();
    }

    void setAnyPort(boolean any) {
        rtp.setAnyPort(any);
        rtcp.setAnyPort(any);
    }

    void exclude(@Nullable EndedStream before) {
        ended = before;
    }

    @Nullable
    EndedStream stream() {
        InetSocketAddress peer = peer();
        return peer == null ? ended : new EndedStream(peer, rtp.sourcePort(), reception.ssrc());
    }

    /** Judges a datagram at the RTP port by its source, and by its packet if that is given. */
    boolean acceptsRtp(InetSocketAddress from, @Nullable RtpPacket packet, long now) {
        if (packet == null) {
            return rtp.accepts(from, false, now);
        }
        boolean late =
                ended != null && !from.equals(peer()) && !ended.peer().equals(peer()) && ended.includes(from, packet);
        return !late && rtp.accepts(from, reception.isSource(packet.ssrc()), now);
    }

    boolean acceptsRtcp(InetSocketAddress from, long now) {
        return rtcp.accepts(from, false, now);
    }
}
