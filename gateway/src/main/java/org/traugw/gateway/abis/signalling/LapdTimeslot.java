package org.traugw.gateway.abis.signalling;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.wire.HdlcDecoder;
import org.traugw.gateway.wire.HdlcEncoder;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** One signalling timeslot: HDLC both ways, clocked by its tunnel, with the frames that wait for the downlink. */
final class LapdTimeslot implements TimeslotPort, HdlcDecoder.Listener, HdlcEncoder.Source {
    /** LAPD's windows keep a BSC well below this, even with a dozen TRXs on one timeslot. */
    static final int MAX_QUEUED = 64;

    private final LapdLine line;
    private final Tally tally;
    private final HdlcDecoder decoder = new HdlcDecoder(this);
    private final HdlcEncoder encoder = new HdlcEncoder(this);
    private final Queue<LapdFrame> queue = new ArrayDeque<>();

    LapdTimeslot(LapdLine line, Tally tally) {
        this.line = line;
        this.tally = tally;
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        decoder.receive(octets, offset, count);
    }

    @Override
    public void lose(int count) {
        decoder.lose();
    }

    @Override
    public void frame(byte[] frame, int length) {
        tally.count(Event.LAPD_UPLINK);
        line.uplink(this, frame, length);
    }

    @Override
    public void fault(HdlcDecoder.Fault fault) {
        tally.count(
                switch (fault) {
                    case FCS -> Event.LAPD_FCS_ERROR;
                    case ABORT -> Event.LAPD_ABORT;
                    case TOO_SHORT -> Event.LAPD_TOO_SHORT;
                    case TOO_LONG -> Event.LAPD_TOO_LONG;
                });
    }

    void enqueue(LapdFrame frame) {
        if (queue.size() < MAX_QUEUED) {
            queue.add(frame);
        } else {
            tally.count(Event.LAPD_OVERFLOW);
        }
    }

    /** Drops the frames that have waited too long, as they do while the tunnel is down, and tells whether any are left. */
    boolean expire(long now) {
        while (!queue.isEmpty() && now - queue.element().arrival() > LinkClock.MAX_AGE) {
            queue.remove();
            tally.count(Event.LAPD_EXPIRED);
        }
        return !queue.isEmpty();
    }

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        line.routeDownlink();
        encoder.transmit(octets, offset, count);
    }

    @Override
    public byte @Nullable [] next() {
        if (queue.isEmpty() || !expire(line.now())) {
            return null;
        }
        tally.count(Event.LAPD_DOWNLINK);
        return queue.remove().octets();
    }
}
