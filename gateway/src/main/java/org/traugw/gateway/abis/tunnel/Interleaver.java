package org.traugw.gateway.abis.tunnel;

import java.util.Arrays;

/** Moves one timeslot between its port and a run of E1 frames, in which its octets lie a frame's length apart. */
public final class Interleaver {
    /** 200 ms, the most that RFC 3551 4.2 has a receiver accept in a packet. */
    public static final int MAX_FRAMES = 1600;

    private static final byte IDLE = (byte) 0xff;

    private final byte[] octets = new byte[MAX_FRAMES];

    public void receive(byte[] data, int first, int stride, int frames, TimeslotPort port) {
        for (int i = 0; i < frames; i++) {
            octets[i] = data[first + i * stride];
        }
        port.receive(octets, 0, frames);
    }

    public void repeat(byte octet, int frames, TimeslotPort port) {
        Arrays.fill(octets, 0, frames, octet);
        port.receive(octets, 0, frames);
    }

    public void transmit(TimeslotPort port, byte[] out, int first, int stride, int frames) {
        Arrays.fill(octets, 0, frames, IDLE);
        port.transmit(octets, 0, frames);
        for (int i = 0; i < frames; i++) {
            out[first + i * stride] = octets[i];
        }
    }
}
