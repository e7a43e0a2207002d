package org.traugw.gateway.abis.tunnel;

import org.traugw.metrics.Tally;

/** A timeslot that the gateway does not own, such as the BTS's signalling: it passes unchanged to and from the BSC. */
public final class TimeslotRelay {
    /** The downlink comes on the BSC's timing and leaves on the BTS's, so it needs 25 ms against jitter. */
    private static final int DOWNLINK_RESERVE = 25 * E1.FRAMES_PER_MILLI;

    private final ElasticStore uplink;
    private final ElasticStore downlink;

    public TimeslotRelay(Tally tally) {
        uplink = new ElasticStore(0, tally);
        downlink = new ElasticStore(DOWNLINK_RESERVE, tally);
    }

    public TimeslotPort btsSide() {
        return new Side(uplink, downlink);
    }

    public TimeslotPort bscSide() {
        return new Side(downlink, uplink);
    }

    private record Side(ElasticStore incoming, ElasticStore outgoing) implements TimeslotPort {
        @Override
        public void receive(byte[] octets, int offset, int count) {
            for (int i = 0; i < count; i++) {
                incoming.write(octets[offset + i]);
            }
        }

        /** To HDLC, ones are an abort, so a damaged frame is never taken for a good one. */
        @Override
        public void lose(int count) {
            for (int i = 0; i < count; i++) {
                incoming.write((byte) 0xff);
            }
        }

        @Override
        public void transmit(byte[] octets, int offset, int count) {
            outgoing.read(octets, offset, count);
        }
    }
}
