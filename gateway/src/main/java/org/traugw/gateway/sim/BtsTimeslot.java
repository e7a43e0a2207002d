package org.traugw.gateway.sim;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.traugw.gateway.tunnel.TimeslotPort;

/** A timeslot at the BTS: its active CCUs, and the idle pattern of GSM 08.54 in the other sub-slots. */
public final class BtsTimeslot implements TimeslotPort {
    private static final byte IDLE = 0b01010101;

    private final List<Ccu> active = new CopyOnWriteArrayList<>();
    private long received;

    public void activate(Ccu ccu) {
        active.add(ccu);
    }

    public void release(Ccu ccu) {
        active.remove(ccu);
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
