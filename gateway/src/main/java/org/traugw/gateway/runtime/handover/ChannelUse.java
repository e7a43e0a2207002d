package org.traugw.gateway.runtime.handover;

import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.signalling.ChannelId;
import org.traugw.gateway.abis.signalling.RslEvent.Destination;
import org.traugw.gateway.abis.signalling.RslEvent.Mode;
import org.traugw.gateway.channel.Endpoint;

/**
 * One use of a radio channel, from its activation to its release. The next use is another object, so nothing that was
 * said of this one can be taken for it.
 */
final class ChannelUse {
    final ChannelId id;

    /** Null for a channel that has no sub-slot. */
    final @Nullable Endpoint endpoint;

    /** False from the activation until the BTS acknowledges it. */
    boolean active = true;

    /** The mode that the BTS has yet to acknowledge. */
    @Nullable
    Mode requested;

    /** Whether it is known to carry neither speech nor data, so that its mobile has no call. */
    boolean signalling;

    /** What a command must say to mean it, for as long as it waits for a mobile from another channel. */
    @Nullable
    Destination awaits;

    /** When it began to wait for a mobile, and then when that came. */
    long since;

    /** The move that is to end here. */
    @Nullable
    Move arrival;

    /** Whether it cannot be told which mobile will come. It stays so, even if all but one turn back. */
    boolean contested;

    /** Whether its mobile may have a call that the gateway does not know to be that mobile's. */
    boolean stranger;

    /** The move that its mobile has been told to make. */
    @Nullable
    Move departure;

    /** Whether its call has moved on, so that a call now on its sub-slot is the next mobile's. */
    boolean vacated;

    ChannelUse(ChannelId id, @Nullable Endpoint endpoint) {
        this.id = id;
        this.endpoint = endpoint;
        signalling = !id.isTraffic();
    }

    @Nullable
    String call(Switchboard board) {
        return endpoint == null ? null : board.callAt(endpoint);
    }
}
