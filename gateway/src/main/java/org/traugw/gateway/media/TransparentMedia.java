package org.traugw.gateway.media;

import java.util.Arrays;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.TransparentSdus;
import org.traugw.gateway.media.rtp.InnerPacket;
import org.traugw.gateway.media.rtp.OctetBuffer;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Transparent data from one to four sub-slots, in Iu UP's transparent mode (TS 48.020 16a). The SDUs have no status
 * bits, substream numbers or multiframe, so each sub-slot's downlink repeats those of its own uplink.
 */
final class TransparentMedia implements Media, OctetBuffer.Reader {
    /** The periods of the downlink that are kept. Sub-slots on one radio carrier are within a frame of each other. */
    private static final int KEPT = 4;

    /** An uplink that is this far behind another has stopped. */
    private static final int MAX_SKEW = 3;

    /** So many uplink periods are kept for the downlink to repeat. A tunnel's packet may bring several at once. */
    private static final int UPLINK_KEPT = 16;

    private final List<Integer> subcircuits;
    private final int count;
    private final int payloadType;
    private final RtpSession session;
    private final Tally tally;
    private final OctetBuffer buffer;
    private final InnerPacket inner = new InnerPacket();
    private final TrafficFrame missing = new TrafficFrame();

    // By sub-slot: its last frames, how many it has brought, and the last of them that had data and was repeated.
    private final TrafficFrame[][] uplink;
    private final long[] arrived;
    private final TrafficFrame[] status;

    // By period of the downlink: its SDU, as long as 20 ms of the buffer, and the uplink period that it repeats.
    private final byte[][] downlink = new byte[KEPT][RtpPacket.FRAME];
    private final long[] repeated = new long[KEPT];
    private final boolean[] present = new boolean[KEPT];

    /** The periods of the downlink that each sub-slot has asked for. */
    private final long[] taken;

    private Codec codec;
    private long sent;
    private long played;
    private int filled;

    /** Turns {@link #sent} into the stream's time. */
    private long start;

    private long lastNumber = Long.MIN_VALUE;

    TransparentMedia(
            Codec codec, List<Integer> subcircuits, int payloadType, int delay, RtpSession session, Tally tally) {
        this.codec = codec;
        this.subcircuits = subcircuits;
        count = subcircuits.size();
        this.payloadType = payloadType;
        this.session = session;
        this.tally = tally;
        buffer = new OctetBuffer(delay, tally);
        uplink = new TrafficFrame[count][UPLINK_KEPT];
        for (TrafficFrame[] frames : uplink) {
            Arrays.setAll(frames, i -> new TrafficFrame());
        }
        arrived = new long[count];
        status = new TrafficFrame[count];
        Arrays.setAll(status, i -> new TrafficFrame());
        taken = new long[count];
    }

    @Override
    public void uplink(int subcircuit, TrafficFrame frame, long number) {
        int index = subcircuits.indexOf(subcircuit);
        codec = frame.codec();
        arrived[index] = Math.max(arrived[index], sent);
        if (index == 0) {
            if (number > lastNumber + 1) {
                // The channel has been idle, and the timestamp runs on.
                start = Math.max(start, number - arrived[0]);
                buffer.catchUp();
            }
            lastNumber = number;
        }
        if (frame.frameClass() == FrameClass.DATA && !TransparentSdus.carries(frame)) {
            tally.count(Event.UPLINK_OTHER_SERVICE);
        }
        uplinkAt(index, arrived[index]++).copyFrom(frame);
        while (isSduDue()) {
            send();
        }
    }

    private TrafficFrame uplinkAt(int index, long period) {
        return uplink[index][Math.floorMod(period, UPLINK_KEPT)];
    }

    private boolean isSduDue() {
        boolean all = true;
        for (long each : arrived) {
            if (each - sent >= MAX_SKEW) {
                return true;
            }
            all &= each > sent;
        }
        return all;
    }

    private void send() {
        missing.start(codec, FrameClass.NO_DATA);
        for (int i = 0; i < count; i++) {
            TrafficFrame frame = uplinkAt(i, sent);
            if (arrived[i] <= sent || frame.codec() != codec) {
                frame.copyFrom(missing);
            }
            TransparentSdus.read(frame, i, count, session.buffer(), RtpPacket.HEADER);
        }
        session.send(payloadType, false, (start + sent++) * RtpPacket.FRAME, count * TransparentSdus.octets(codec));
    }

    @Override
    public void receive(RtpPacket packet) {
        if (packet.length() != count * TransparentSdus.octets(codec)) {
            session.refuse(packet, Event.RTP_BAD_PAYLOAD);
            return;
        }
        // The buffer counts an octet for each 125 µs, so the SDU is padded.
        System.arraycopy(packet.data(), packet.offset(), inner.buffer(), RtpPacket.HEADER, packet.length());
        buffer.put(inner.ofPeriod(packet), inner.buffer(), RtpPacket.HEADER, RtpPacket.FRAME);
    }

    @Override
    public void pass(RtpPacket packet) {
        buffer.pass(packet);
    }

    /** Whichever sub-slot first wants a period takes it from the buffer for all. */
    @Override
    public void downlink(int subcircuit, TrafficFrame frame) {
        int index = subcircuits.indexOf(subcircuit);
        taken[index] = Math.max(taken[index] + 1, played - 1);
        if (taken[index] > played) {
            playNext();
        }
        int slot = slot(taken[index]);
        TrafficFrame heard = uplinkAt(index, repeated[slot]);
        if (heard.codec() == frame.codec() && TransparentSdus.carries(heard)) {
            status[index].copyFrom(heard);
        } else if (status[index].codec() != frame.codec()) {
            TransparentSdus.blank(frame.codec(), status[index]);
        }
        if (present[slot]) {
            frame.copyFrom(status[index]);
            TransparentSdus.write(downlink[slot], 0, index, count, frame);
        }
    }

    private void playNext() {
        // The uplink's periods are repeated one for one, which keeps a multiframe whole.
        long following = repeated[slot(played)] + 1;
        played++;
        boolean kept = following < sent && following >= sent - (UPLINK_KEPT - MAX_SKEW - KEPT);
        repeated[slot(played)] = kept ? following : sent - MAX_SKEW;
        filled = 0;
        present[slot(played)] = false;
        Arrays.fill(downlink[slot(played)], (byte) 0xff);
        buffer.take(this);
    }

    private static int slot(long period) {
        return Math.floorMod(period, KEPT);
    }

    @Override
    public void receive(byte[] octets, int offset, int length) {
        System.arraycopy(octets, offset, downlink[slot(played)], filled, length);
        filled += length;
        present[slot(played)] = true;
    }

    @Override
    public void lose(int length) {
        filled += length;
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
