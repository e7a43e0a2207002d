package org.traugw.gateway.tunnel;

import org.traugw.gateway.cache.Footprint;

/** What is plugged into one timeslot of a tunnel. Arrays are only lent. */
public interface TimeslotPort {
    void receive(byte[] octets, int offset, int count);

    /** Hears that the next octets will never come. */
    void lose(int count);

    /** Gives the next octets to send. They come set to all ones. */
    void transmit(byte[] octets, int offset, int count);

    /** Returns what to fetch ahead of each packet. It is asked once. */
    default Footprint footprint() {
        return new Footprint();
    }
}
