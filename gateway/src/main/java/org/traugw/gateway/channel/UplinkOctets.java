package org.traugw.gateway.channel;

import org.traugw.codec.frame.SubSlot;

/** The latest octets of a timeslot's uplink, from which each channel takes its bits when they complete a frame. */
final class UplinkOctets {
    /** Enough for the 160 octets of a frame that a channel has yet to see, and the 32 that may be added at a time. */
    private static final int SIZE = 256;

    private final byte[] ring = new byte[SIZE];
    private int end;
    private long time;

    /** Returns how many octets have come, or have been lost. */
    long time() {
        return time;
    }

    /** Lets octets go by that never came. */
    void pass(long count) {
        time += count;
    }

    /** Takes up to 32 octets, and returns the bits in which any of them differs from the octet before them. */
    int add(byte[] octets, int offset, int count) {
        byte last = ring[(end - 1) & (SIZE - 1)];
        int changed = 0;
        for (int i = 0; i < count; i++) {
            byte octet = octets[offset + i];
            ring[(end + i) & (SIZE - 1)] = octet;
            changed |= octet ^ last;
        }
        end += count;
        time += count;
        return changed & 0xff;
    }

    /** Returns how many of the last so many octets one {@link #bits} can give. */
    int run(int last) {
        return Math.min(Math.min(last, SubSlot.MAX_OCTETS), SIZE - index(last));
    }

    /** Returns a sub-slot's bits in a {@link #run} that starts so many octets before the end. */
    long bits(SubSlot subSlot, int last, int count) {
        return subSlot.split(ring, index(last), count);
    }

    private int index(int last) {
        return (end - last) & (SIZE - 1);
    }
}
