package org.traugw.gateway.channel;

/** What a traffic channel does a few times in a call at most, unless something is wrong. */
public enum ChannelChange {
    /** It has found frames, found them again, or found those of another codec. */
    ACTIVE,
    /** The idle pattern, with which every call ends, does not count as this. */
    SYNC_LOST,
    ALARM,
    IDLE,
    TIME_ALIGNMENT_ABANDONED
}
