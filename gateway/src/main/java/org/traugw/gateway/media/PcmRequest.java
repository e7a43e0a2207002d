package org.traugw.gateway.media;

/**
 * Where a call in {@code iuup} stands with a peer that initialises it for PCM. No SDP tells that beforehand, and only the
 * table of calls can admit it to transcoding.
 */
public enum PcmRequest {
    NONE,
    PENDING,
    ADMITTED,
    REFUSED
}
