package org.traugw.gateway.tools.sim;

import java.util.Arrays;
import java.util.stream.Stream;
import org.traugw.gateway.abis.tunnel.TimeslotPort;

/** A timeslot at the BTS: its active CCUs, and the idle pattern of GSM 08.54 in the other sub-slots. */
public final class BtsTimeslot implements TimeslotPort {
    private static final byte IDLE = 0b01010101;

    private volatile Ccu[] active = {};
    private long received;

    public void activate(Ccu ccu) {
        active = Stream.concat(Arrays.stream(active), Stream.of(ccu)).toArray(Ccu[]::new);
    }

    public void release(Ccu ccu) {
        active = Arrays.stream(active).filter(other -> !other.equals(ccu)).toArray(Ccu[]::new);
    }

    /** Returns how many octets of the downlink have come, or been given up. */
    public long received() {
        return received;
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        received += count;
        for (Ccu ccu : active) {
            ccu.receive(octets, offset, count);
        }
    }

    @Override
    public void lose(int count) {
        received += count;
        for (Ccu ccu : active) {
            ccu.lose(count);
        }
    }

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        Arrays.fill(octets, offset, offset + count, IDLE);
        for (Ccu ccu : active) {
            ccu.transmit(octets, offset, count);
        }
    }
}
