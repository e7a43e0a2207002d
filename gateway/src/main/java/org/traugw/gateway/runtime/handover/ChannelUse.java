package org.traugw.gateway.runtime.handover;

import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.signalling.ChannelId;
import org.traugw.gateway.abis.signalling.RslEvent.Destination;
import org.traugw.gateway.abis.signalling.RslEvent.Mode;

/**
 * One use of a radio channel, from its activation to its release. The next use is another object, so nothing that was
 * said of this one can be taken for it.
 */
final class ChannelUse {
    final ChannelId id;
    /** When it was activated, or first heard of. */
    final long since;

    /** What a command must say to mean it, for as long as it waits for a mobile from another channel. */
    @Nullable
    Destination awaits;

    /** False from the activation until the BTS acknowledges it. */
    boolean active = true;

    /** The mode that the BTS has yet to acknowledge. */
    @Nullable
    Mode requested;

    /** The move that is to end here. */
    @Nullable
    Move arrival;

    /** Whether it cannot be told which mobile will come. It stays so, even if all but one turn back. */
    boolean contested;

    /** The move that its mobile has been told to make. */
    @Nullable
    Move departure;

    /** Whether its call has moved on, so that a call now on its sub-slot is the next one's. */
    boolean vacated;

    ChannelUse(ChannelId id, long since) {
        this.id = id;
        this.since = since;
    }
}
