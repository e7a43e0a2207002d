package org.traugw.gateway.media;

import org.traugw.gateway.wire.RedundancyWriter;

/**
 * RTP redundancy for a data call, which is the same in both directions (TS 48.103 5.6; RFC 2198).
 *
 * @param level how many packets carry each block: 2 or 3
 * @param payloadType of the packets that we send. The blocks in them have the call's own
 * @param announcedType the one that the far end has been told to send
 */
public record Redundancy(int level, int payloadType, int announcedType) {
    public static final int MIN_LEVEL = 2;
    public static final int MAX_LEVEL = RedundancyWriter.MAX_LEVEL;

    public Redundancy {
        if (level < MIN_LEVEL || level > MAX_LEVEL) {
            throw new IllegalArgumentException("the redundancy level is 2 or 3, not " + level);
        }
    }

    public Redundancy(int level, int payloadType) {
        this(level, payloadType, payloadType);
    }
}
