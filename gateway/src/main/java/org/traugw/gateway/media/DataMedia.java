package org.traugw.gateway.media;

import java.util.Arrays;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.gateway.media.rtp.OctetBuffer;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Tally;

/** Data from one to four sub-slots, as one 64 kbit/s stream in RTP (RFC 4040; TS 48.020 clauses 13 and 14). */
final class DataMedia implements Media, OctetBuffer.Reader {
    private final Substream[] substreams;
    private final int payloadType;
    private final RtpSession session;
    private final OctetBuffer buffer;

    /** In periods of 20 ms: the next packet's time, and how much of the downlink stream has been handed on. */
    private long time = -1;

    private long played;
    private long packets;

    DataMedia(int count, int payloadType, int delay, RtpSession session, Tally tally) {
        substreams = new Substream[count];
        Arrays.setAll(substreams, Substream::new);
        this.payloadType = payloadType;
        this.session = session;
        buffer = new OctetBuffer(delay, tally);
    }

    @Override
    public void uplink(int index, TrafficFrame frame, long number) {
        Substream substream = substreams[index];
        if (time < 0) {
            time = number;
            buffer.catchUp();
        } else if (substream.lastNumber >= 0
                && number > substream.lastNumber + 1
                && packets - substream.packetsBefore <= 1) {
            // All the sub-slots have been idle, and the timestamp runs on.
            time += number - substream.lastNumber - 1;
            buffer.catchUp();
        }
        substream.lastNumber = number;
        substream.packetsBefore = packets;
        substream.queue(frame);
        while (isPacketDue()) {
            send();
        }
    }

    private boolean isPacketDue() {
        boolean any = false;
        boolean all = true;
        for (Substream substream : substreams) {
            if (substream.queued() == Substream.MAX_SKEW) {
                return true;
            }
            any |= substream.queued() > 0;
            all &= substream.queued() > 0 || !substream.active;
        }
        return any && all;
    }

    private void send() {
        byte[] out = session.buffer();
        Arrays.fill(out, RtpPacket.HEADER, RtpPacket.HEADER + RateAdaptor.PERIOD, (byte) 0xff);
        for (Substream substream : substreams) {
            substream.write(out, RtpPacket.HEADER);
        }
        // The marker is always zero (RFC 4040 clause 3).
        session.send(payloadType, false, time++ * RtpPacket.FRAME, RateAdaptor.PERIOD);
        packets++;
    }

    @Override
    public void receive(RtpPacket packet) {
        receive(packet, packet.data(), packet.offset(), packet.length());
    }

    /** Takes octets of the stream that start at a packet's timestamp. */
    void receive(RtpPacket packet, byte[] octets, int offset, int count) {
        buffer.put(packet, octets, offset, count);
    }

    /** Whichever sub-slot first wants a period of the stream has it handed to all. */
    @Override
    public void downlink(int index, TrafficFrame frame) {
        Substream substream = substreams[index];
        RateAdaptor adaptor = substream.adaptor(frame.codec());
        substream.taken = Math.max(substream.taken + 1, played - 1);
        if (substream.taken > played) {
            played++;
            buffer.take(this);
        }
        adaptor.take(frame);
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        for (Substream substream : substreams) {
            if (substream.adaptor() != null) {
                substream.adaptor().receive(octets, offset, count);
            }
        }
    }

    @Override
    public void lose(int count) {
        for (Substream substream : substreams) {
            if (substream.adaptor() != null) {
                substream.adaptor().lose(count);
            }
        }
    }

    @Override
    public void flush() {
        buffer.clear();
    }

    @Override
    public int bufferedMillis() {
        return 20 * buffer.depth();
    }
}
