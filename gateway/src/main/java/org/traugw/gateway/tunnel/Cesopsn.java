package org.traugw.gateway.tunnel;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Octets;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.rtp.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * CESoPSN's basic NxDS0 service over UDP (RFC 5086 4.3, 5.2).
 *
 * <pre>
 * | RTP header, if agreed | 0000 L:1 R:1 M:2 | FRG:2 LEN:6 | sequence:16 | frames of N octets |
 * </pre>
 */
public final class Cesopsn implements Encapsulation {
    private static final int CONTROL_WORD = 4;
    private static final int L = 0x08;
    private static final int R = 0x04;
    private static final int RDI = 0x02;

    /** LEN is given only for packets shorter than this, which a link may pad. */
    private static final int SHORT_PACKET = 64;

    // Packets in a row that enter and leave the packet loss state (6.2.2).
    private static final int LOST_FOR_LOSS_STATE = 3;
    private static final int RECEIVED_FOR_NORMAL_STATE = 2;

    private final TimeslotPort[] ports;
    private final Tally tally;
    private final Interleaver interleaver;
    private final int controlWord;
    private final boolean learnPayloadType;
    private final int ssrc = ThreadLocalRandom.current().nextInt();

    private int payloadType;
    private int sentSequence = ThreadLocalRandom.current().nextInt();
    private int sentTimestamp = ThreadLocalRandom.current().nextInt();

    private int sequence;
    private int frames;
    private long position;
    private int lostFrames;
    private int awaited;

    /** Takes the ports in the order of their timeslots. */
    public Cesopsn(List<TimeslotPort> ports, boolean rtp, @Nullable Integer payloadType, Tally tally) {
        this.ports = ports.toArray(new TimeslotPort[0]);
        this.tally = tally;
        interleaver = new Interleaver(this.ports);
        controlWord = rtp ? RtpPacket.HEADER : 0;
        learnPayloadType = payloadType == null;
        this.payloadType = payloadType == null ? 96 : payloadType;
        frames = usualFrames();
    }

    @Override
    public int locate(byte[] data, int length) {
        int header = controlWord + CONTROL_WORD;
        if (length < header || (controlWord > 0 && data[0] != (byte) 0x80)) {
            return MALFORMED;
        }
        int flags = data[controlWord] & 0xff & ~R;
        int stated = data[controlWord + 1] & 0xff;
        int payload = (stated == 0 ? length : stated) - header;
        // Other code points are reserved or signalling, and a fragment has the top bits of 'stated'.
        boolean known = (flags == 0 || flags == RDI || flags == L) && stated < SHORT_PACKET && stated <= length;
        int count = flags == L && payload == 0 ? frames : payload / ports.length;
        if (!known || count <= 0 || count > Interleaver.MAX_FRAMES || payload % ports.length != 0) {
            return MALFORMED;
        }
        int next = Octets.get16(data, controlWord + 2);
        int step = (short) (next - sequence);
        position += step > 0 ? frames + (step - 1L) * count : (long) step * count;
        sequence = next;
        frames = count;
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public void unpack(byte[] data, int length, int count) {
        int flags = data[controlWord];
        lostFrames = 0;
        awaited = Math.max(0, awaited - 1);
        if (learnPayloadType && controlWord > 0) {
            payloadType = data[1] & 0x7f;
        }
        if ((flags & (R | RDI)) != 0) {
            tally.count((flags & R) != 0 ? Event.TUNNEL_REMOTE_LOSS : Event.TUNNEL_REMOTE_DEFECT);
        }
        if ((flags & L) != 0) {
            tally.count(Event.TUNNEL_CIRCUIT_FAULT);
        }
        interleaver.prepare();
        for (int i = 0; i < ports.length; i++) {
            if ((flags & L) != 0) {
                ports[i].lose(count);
            } else {
                interleaver.receive(data, controlWord + CONTROL_WORD + i, ports.length, count, ports[i]);
            }
        }
    }

    @Override
    public void lose(int count) {
        lostFrames = Math.min(lostFrames + count, LOST_FOR_LOSS_STATE * frames);
        if (lostFrames == LOST_FOR_LOSS_STATE * frames) {
            silent();
        }
        for (TimeslotPort port : ports) {
            port.lose(count);
        }
    }

    @Override
    public void silent() {
        awaited = RECEIVED_FOR_NORMAL_STATE;
    }

    @Override
    public int pack(int count, byte[] out) {
        int length = controlWord + CONTROL_WORD + count * ports.length;
        if (controlWord > 0) {
            RtpPacket.writeHeader(out, false, payloadType, sentSequence, sentTimestamp, ssrc);
        }
        out[controlWord] = (byte) (awaited > 0 ? R : 0);
        out[controlWord + 1] = (byte) (length < SHORT_PACKET ? length : 0);
        Octets.put16(out, controlWord + 2, sentSequence++);
        sentTimestamp += count;
        interleaver.prepare();
        for (int i = 0; i < ports.length; i++) {
            interleaver.transmit(ports[i], out, controlWord + CONTROL_WORD + i, ports.length, count);
        }
        return length;
    }

    /** The sizes that every implementation must support (5.2). */
    @Override
    public int usualFrames() {
        return ports.length == 1 ? 64 : ports.length <= 4 ? 32 : 8;
    }

    @Override
    public int timeslots() {
        return ports.length;
    }

    @Override
    public int maxFrames() {
        int room = SocketProfile.MAX_DATAGRAM - controlWord - CONTROL_WORD;
        return Math.min(Interleaver.MAX_FRAMES, room / ports.length);
    }

    @Override
    public boolean isSynchronous() {
        return true;
    }
}
