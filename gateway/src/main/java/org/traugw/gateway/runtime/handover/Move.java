package org.traugw.gateway.runtime.handover;

import org.jspecify.annotations.Nullable;

/** An assignment or a handover, from its command on. It is under way while it is its old channel's departure. */
final class Move {
    final ChannelUse from;
    final boolean handover;
    final long since;

    /** The call that was on the old channel at the command. A call's first assignment has none. */
    final @Nullable String call;

    /** Why the call cannot follow, once that is known and reported. */
    @Nullable
    String obstacle;

    Move(ChannelUse from, boolean handover, long since, @Nullable String call) {
        this.from = from;
        this.handover = handover;
        this.since = since;
        this.call = call;
    }

    boolean isUnderWay() {
        return from.departure == this;
    }

    String name() {
        return handover ? "handover" : "assignment";
    }
}
