package org.traugw.gateway.tools.sim.lapd;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.LongSupplier;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.wire.HdlcDecoder;
import org.traugw.gateway.wire.HdlcEncoder;

/** A signalling timeslot at the BTS, and the links that share it. */
public final class DChannel implements TimeslotPort {
    /** The line is taken to be broken when it has brought no octet for so many milliseconds. */
    private static final int LOSS_OF_SIGNAL = 100;

    private final LongSupplier clock;
    private final List<DataLink> links = new ArrayList<>();
    private final Queue<byte[]> outgoing = new ArrayDeque<>();
    private final HdlcEncoder encoder = new HdlcEncoder(outgoing::poll);
    private final HdlcDecoder decoder = new HdlcDecoder(new Demultiplexer());

    private long signalUntil = Long.MIN_VALUE;
    private long sendingUntil = Long.MIN_VALUE;

    public DChannel(LongSupplier clock) {
        this.clock = clock;
    }

    /** Adds a link, which starts released. */
    public DataLink open(int sapi, int tei, DataLink.User user) {
        DataLink link = new DataLink(sapi, tei, clock, outgoing::add, user);
        links.add(link);
        return link;
    }

    /** Runs the links' timers. */
    public void tick() {
        // A real E1 never stops taking octets, so what is sent while its tunnel is down is lost and does not come late.
        if (clock.getAsLong() > sendingUntil) {
            outgoing.clear();
        }
        links.forEach(DataLink::tick);
    }

    public boolean hasDownlink() {
        return clock.getAsLong() <= signalUntil;
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        signalUntil = clock.getAsLong() + LOSS_OF_SIGNAL;
        decoder.receive(octets, offset, count);
    }

    @Override
    public void lose(int count) {
        decoder.lose();
    }

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        sendingUntil = clock.getAsLong() + LOSS_OF_SIGNAL;
        encoder.transmit(octets, offset, count);
    }

    private final class Demultiplexer implements HdlcDecoder.Listener {
        @Override
        public void frame(byte[] frame, int length) {
            for (DataLink link : links) {
                if (link.isAddressedBy(frame)) {
                    link.receive(Arrays.copyOf(frame, length));
                }
            }
        }

        @Override
        public void fault(HdlcDecoder.Fault fault) {
            // LAPD repeats the frame.
        }
    }
}
