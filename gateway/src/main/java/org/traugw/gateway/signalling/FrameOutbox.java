package org.traugw.gateway.signalling;

import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.LinkMessage;
import org.traugw.gateway.wire.LinkMessageWriter;

/**
 * LAPD frames on their way to a {@link LinkPeer}. On a quiet link each leaves at once. On a busy one they share a
 * datagram until the next tick, since a datagram costs far more than a frame.
 */
public final class FrameOutbox {
    private final LinkMessageWriter message = new LinkMessageWriter(LinkMessage.Type.FRAMES);
    private boolean busy;

    public void add(int line, byte[] frame, int offset, int length, LinkPeer peer, long now) {
        if (!message.hasRoomFor(length)) {
            peer.send(message, now);
        }
        message.addFrame(line, frame, offset, length);
        if (!busy) {
            busy = true;
            peer.send(message, now);
        }
    }

    /** Sends what has gathered, or without a peer drops it, and returns how many frames it dropped. Call it every 10 ms. */
    public int tick(@Nullable LinkPeer peer, long now) {
        int frames = message.records();
        busy = frames > 0;
        if (peer == null) {
            message.clear();
            return frames;
        }
        if (busy) {
            peer.send(message, now);
        }
        return 0;
    }
}
