package org.traugw.gateway.media.mux;

/** Why an entry of a shared datagram, or all that was left of the datagram, was not used or not sent. */
public enum Drop {
    /** The datagram ends before the entry does. */
    TRUNCATED,
    /** The datagram is longer than the socket takes. */
    OVERSIZED,
    MALFORMED,
    /** No call has that port or circuit. */
    UNKNOWN_CALL,
    /** It is not from the call's peer. */
    UNKNOWN_SOURCE,
    /** Its Osmux chunks have come before, or have been overtaken. */
    LATE_OR_DUPLICATE,
    /** Its call is on another loop, for which too many are waiting. */
    OVERLOAD,
    SOCKET_ERROR
}
