package org.traugw.gateway.media;

import org.jspecify.annotations.Nullable;

/**
 * What our own session description says of the stream that we receive. Each end numbers the payload types that it receives
 * for itself, so ours outlast a description of the far end that has others.
 *
 * @param payloadType null if it is the one that we send
 * @param eventType null if it is the far end's
 * @param modeChangePeriod whether we ask for AMR's mode to change only at every second frame (RFC 4867 8.1)
 */
public record Announcement(
        @Nullable Integer payloadType, @Nullable Integer eventType, boolean modeChangePeriod) {
    /** Of a call that is the same in both directions. */
    public static final Announcement SYMMETRIC = new Announcement(null, null, false);
}
