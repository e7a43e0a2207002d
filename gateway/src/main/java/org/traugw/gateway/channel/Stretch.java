package org.traugw.gateway.channel;

/** Some octets of a timeslot: inbound the uplink's, and as a user event the downlink's, which want filling. */
final class Stretch {
    byte[] octets = {};
    int offset;
    int count;

    /** The uplink's octets never came, and only their count is known. */
    boolean lost;
}
