package org.traugw.gateway.media;

import java.util.List;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.payload.IuUpSdus;
import org.traugw.codec.payload.RlpSdus;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.media.rtp.SduQueue;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Non-transparent data from one to four sub-slots, in Iu UP's support mode (TS 48.020 15a). RLP numbers its own frames,
 * so each SDU goes to whichever sub-slot is free.
 */
final class RlpMedia implements Media {
    private final IuUpSdus pdus;
    private final int payloadType;
    private final RtpSession session;
    private final Loop loop;
    private final RlpSdus uplink = new RlpSdus(RateAdaptor.MAX_SUBSTREAMS);
    private final SduQueue queue;
    private final byte[] received = new byte[IuUpSdus.MAX_OCTETS];

    // Each sub-slot's SDU, and its length while the second part is yet to be sent.
    private final byte[][] downlink = new byte[RateAdaptor.MAX_SUBSTREAMS][RlpSdus.MAX_OCTETS];
    private final int[] unfinished = new int[RateAdaptor.MAX_SUBSTREAMS];

    private List<Integer> subcircuits;
    private Tally tally;

    /** The number of the first sub-slot's last frame. */
    private long period;

    /** The time of the next PDU at the earliest, counted in its intervals: 40 ms, divided by the number of sub-slots. */
    private long next;

    RlpMedia(
            List<Integer> subcircuits,
            IuUp entity,
            int payloadType,
            RtpSession session,
            CallContext context,
            Tally tally) {
        this.subcircuits = subcircuits;
        pdus = new IuUpSdus(entity);
        this.payloadType = payloadType;
        this.session = session;
        loop = context.loop();
        this.tally = tally;
        queue = new SduQueue(context.options().dataDelay(), tally);
    }

    /** Goes on with other sub-slots. Only what one that has gone had half sent is lost. */
    void regroup(List<Integer> nextSubcircuits, List<Integer> unchanged, Tally nextTally) {
        next = (next * nextSubcircuits.size() + subcircuits.size() - 1) / subcircuits.size();
        subcircuits = nextSubcircuits;
        tally = nextTally;
        queue.setTally(tally);
        for (int subcircuit = 0; subcircuit < unfinished.length; subcircuit++) {
            if (!unchanged.contains(subcircuit)) {
                unfinished[subcircuit] = 0;
                uplink.forget(subcircuit);
            }
        }
    }

    @Override
    public void uplink(int index, TrafficFrame frame, long number) {
        period = index == subcircuits.get(0) ? number : period;
        int octets = uplink.add(index, frame);
        if (octets == RlpSdus.NOT_RLP) {
            tally.count(Event.UPLINK_OTHER_SERVICE);
        } else if (octets > 0) {
            // Three channels fill one and two SDUs in turn, which is no gap.
            long due = period * subcircuits.size() / 2;
            long frameNumber = due - next > (subcircuits.size() == 3 ? 1 : 0) ? due : next;
            next = frameNumber + 1;
            int length = pdus.pack(uplink.sdu(), 0, octets, frameNumber, session.buffer(), RtpPacket.HEADER);
            if (length > 0) {
                session.send(payloadType, false, frameNumber * 2 * RtpPacket.FRAME / subcircuits.size(), length);
            }
        }
    }

    @Override
    public void receive(RtpPacket packet) {
        int octets = pdus.unpack(packet.data(), packet.offset(), packet.length(), received, 0);
        if (RlpSdus.isSize(octets)) {
            queue.put(packet, received, octets, loop.now());
            return;
        } else if (octets == IuUpSdus.DAMAGED) {
            tally.count(Event.DOWNLINK_BAD_FRAME);
        } else if (octets != 0) {
            session.refuse(packet, Event.RTP_BAD_PAYLOAD);
        }
        pass(packet);
    }

    @Override
    public void pass(RtpPacket packet) {
        queue.pass(packet, loop.now());
    }

    @Override
    public void downlink(int index, TrafficFrame frame) {
        int part = unfinished[index] == 0 ? 0 : 1;
        int octets = part == 0 ? queue.take(downlink[index], loop.now()) : unfinished[index];
        unfinished[index] = part == 0 ? octets : 0;
        if (octets > 0 && octets == RlpSdus.octets(frame.codec())) {
            RlpSdus.write(downlink[index], part, frame.codec(), frame);
        } else if (octets > 0) {
            tally.count(Event.DOWNLINK_OTHER_CODEC);
        }
    }

    @Override
    public void flush() {
        queue.clear();
    }

    @Override
    public int bufferedMillis() {
        return 40 * queue.depth() / subcircuits.size();
    }
}
