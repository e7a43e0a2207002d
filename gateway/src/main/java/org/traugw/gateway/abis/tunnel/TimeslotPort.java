package org.traugw.gateway.abis.tunnel;

/** What is plugged into one timeslot of a tunnel. Arrays are only lent. */
public interface TimeslotPort {
    void receive(byte[] octets, int offset, int count);

    /** Hears that the next octets will never come. */
    void lose(int count);

    /** Gives the next octets to send. They come set to all ones. */
    void transmit(byte[] octets, int offset, int count);
}
