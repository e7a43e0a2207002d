package org.traugw.gateway.media;

import org.traugw.gateway.text.Names;

/** Which ways a call's RTP flows (RFC 3435 2.3). */
public enum ConnectionMode {
    SENDRECV,
    SENDONLY,
    RECVONLY,
    INACTIVE,
    /** RTP goes back to its sender, as in osmo-mgw. */
    LOOPBACK;

    public boolean sends() {
        return this == SENDRECV || this == SENDONLY;
    }

    public boolean receives() {
        return this == SENDRECV || this == RECVONLY;
    }

    @Override
    public String toString() {
        return Names.label(this);
    }
}
