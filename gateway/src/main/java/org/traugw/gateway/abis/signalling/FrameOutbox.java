package org.traugw.gateway.abis.signalling;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.traugw.gateway.wire.LinkMessage;
import org.traugw.gateway.wire.LinkMessageWriter;

/**
 * LAPD frames on their way from one loop to its {@link LinkPeer}s. On a quiet link each leaves at once. On a busy one
 * the frames of all lines share a datagram until the next tick, since a datagram costs far more than a frame.
 */
public final class FrameOutbox {
    private static final class BusyLink {
        final LinkMessageWriter message = new LinkMessageWriter(LinkMessage.Type.FRAMES);
        LinkPeer peer;

        BusyLink(LinkPeer peer) {
            this.peer = peer;
        }
    }

    private final Map<InetSocketAddress, BusyLink> busy = new HashMap<>();

    public void add(int line, byte[] frame, int offset, int length, LinkPeer peer, long now) {
        boolean quiet = !busy.containsKey(peer.address());
        BusyLink link = busy.computeIfAbsent(peer.address(), address -> new BusyLink(peer));
        link.peer = peer;
        if (!link.message.hasRoomFor(length)) {
            peer.send(link.message, now);
        }
        link.message.addFrame(line, frame, offset, length);
        if (quiet) {
            peer.send(link.message, now);
        }
    }

    /** Sends what has gathered. A link for which nothing has is quiet again. Call it every 10 ms. */
    public void tick(long now) {
        for (Iterator<BusyLink> links = busy.values().iterator(); links.hasNext(); ) {
            BusyLink link = links.next();
            if (link.message.records() == 0) {
                links.remove();
            } else {
                link.peer.send(link.message, now);
            }
        }
    }
}
