package org.traugw.gateway.channel;

import org.traugw.codec.frame.SubSlots;

/** Up to 32 octets of a timeslot: the uplink's, or the downlink's, which want filling. */
final class TimeslotChunk {
    final SubSlots subSlots = new SubSlots();

    /** How many octets the uplink has had before these. */
    long time;

    /** The uplink's octets never came, and only their count is known. */
    boolean lost;
}
