package org.traugw.gateway.abis.tunnel;

import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Carries one timeslot's octets between two tunnels whose packets differ in size and timing. It slips when it must. */
final class ElasticStore {
    private static final int CAPACITY = 4096;

    /** Once a second, what has never been needed is dropped, if it is more than {@link #TOLERANCE}. */
    private static final int WINDOW = 8000;

    private static final int TOLERANCE = 2 * E1.PERIOD;

    private final byte[] octets = new byte[CAPACITY];
    private final int reserve;
    private final Tally tally;

    private long written;
    private long read;
    private boolean filling = true;
    private int leastSpare = Integer.MAX_VALUE;
    private int windowLeft = WINDOW;

    /** After running dry, it gives nothing until it has {@code reserve} octets to spare. */
    ElasticStore(int reserve, Tally tally) {
        this.reserve = reserve;
        this.tally = tally;
    }

    void write(byte octet) {
        octets[(int) written++ & (CAPACITY - 1)] = octet;
        read = Math.max(read, written - CAPACITY);
    }

    /** Leaves the array as it is when there is too little. */
    void read(byte[] out, int offset, int count) {
        int spare = (int) (written - read) - count;
        if (spare < (filling ? reserve : 0)) {
            if (!filling) {
                tally.count(Event.TUNNEL_SLIP);
            }
            filling = true;
            return;
        }
        if (filling && spare > reserve + TOLERANCE) {
            read += spare - reserve; // what piled up while nobody was reading
            spare = reserve;
        }
        filling = false;
        for (int i = 0; i < count; i++) {
            out[offset + i] = octets[(int) read++ & (CAPACITY - 1)];
        }

        leastSpare = Math.min(leastSpare, spare);
        windowLeft -= count;
        if (windowLeft <= 0) {
            if (leastSpare > reserve + TOLERANCE) {
                read += leastSpare - reserve;
                tally.count(Event.TUNNEL_SLIP);
            }
            leastSpare = Integer.MAX_VALUE;
            windowLeft = WINDOW;
        }
    }
}
