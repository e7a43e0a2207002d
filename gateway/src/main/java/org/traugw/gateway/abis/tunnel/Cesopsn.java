package org.traugw.gateway.abis.tunnel;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.wire.CesopsnPacket;
import org.traugw.gateway.wire.RtpNumbering;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** CESoPSN's basic NxDS0 service over UDP (RFC 5086), whose packets {@link CesopsnPacket} describes. */
public final class Cesopsn implements Encapsulation {
    // Packets in a row that enter and leave the packet loss state (6.2.2).
    private static final int LOST_FOR_LOSS_STATE = 3;
    private static final int RECEIVED_FOR_NORMAL_STATE = 2;

    private static final int DEFAULT_PAYLOAD_TYPE = 96;

    private TimeslotPort[] ports;
    private final Tally tally;
    private final Interleaver interleaver = new Interleaver();
    /** Where the control word is: behind the RTP header, if there is one. */
    private final int controlWord;

    private boolean learnPayloadType;
    private final CesopsnPacket packet = new CesopsnPacket();
    private final RtpNumbering numbering = new RtpNumbering();

    private int payloadType = DEFAULT_PAYLOAD_TYPE;
    private long sent;

    private int sequence;
    private int frames;
    private long position;
    private int lostFrames;
    /** How many packets must still come to end the packet loss state. */
    private int awaited;

    /** Takes the ports in the order of their timeslots. */
    public Cesopsn(List<TimeslotPort> ports, boolean rtp, @Nullable Integer payloadType, Tally tally) {
        this.ports = ports.toArray(new TimeslotPort[0]);
        this.tally = tally;

        controlWord = rtp ? RtpPacket.HEADER : 0;
        setPayloadType(payloadType);
        frames = usualFrames();
    }

    @Override
    public void setPorts(SortedMap<Integer, TimeslotPort> next) {
        ports = next.values().toArray(new TimeslotPort[0]);
    }

    @Override
    public void setPayloadType(@Nullable Integer type) {
        learnPayloadType = type == null;
        payloadType = type == null ? payloadType : type;
    }

    @Override
    public int locate(byte[] data, int length) {
        boolean headerFits = controlWord == 0 || RtpPacket.hasPlainHeader(data, length);
        if (!headerFits || !packet.wrap(data, length, controlWord) || !packet.isTdmData()) {
            return MALFORMED;
        }
        // A packet that reports a fault may leave its payload out, and then stands for as many frames as the last one.
        int count = packet.hasCircuitFault() && packet.length() == 0 ? frames : packet.length() / ports.length;
        if (count == 0 || count > Interleaver.MAX_FRAMES || packet.length() % ports.length != 0) {
            return MALFORMED;
        }
        int next = packet.sequence();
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
        packet.wrap(data, length, controlWord);
        if (!packet.hasCircuitFault() && packet.length() != count * ports.length) {
            // It has waited behind a gap since before the timeslots were changed.
            lose(count);
            return;
        }
        lostFrames = 0;
        awaited = Math.max(0, awaited - 1);
        if (learnPayloadType && controlWord > 0) {
            payloadType = RtpPacket.payloadType(data);
        }
        if (packet.hasRemoteLoss() || packet.hasRemoteDefect()) {
            tally.count(packet.hasRemoteLoss() ? Event.TUNNEL_REMOTE_LOSS : Event.TUNNEL_REMOTE_DEFECT);
        }
        if (packet.hasCircuitFault()) {
            tally.count(Event.TUNNEL_CIRCUIT_FAULT);
        }
        for (int i = 0; i < ports.length; i++) {
            if (packet.hasCircuitFault()) {
                ports[i].lose(count);
            } else {
                interleaver.receive(data, packet.offset() + i, ports.length, count, ports[i]);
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
        int payload = controlWord + CesopsnPacket.CONTROL_WORD;
        int length = payload + count * ports.length;
        // The control word has the RTP header's sequence number (4.4). Where no header is agreed, it is written over.
        numbering.writeHeader(out, false, payloadType, sent);
        CesopsnPacket.writeControlWord(out, controlWord, awaited > 0, length, numbering.lastSequence());
        sent += count;
        for (int i = 0; i < ports.length; i++) {
            interleaver.transmit(ports[i], out, payload + i, ports.length, count);
        }
        return length;
    }

    @Override
    public void save(ByteBuffer out) {
        numbering.save(out);
        out.putLong(sent).putLong(position).putInt(sequence).putInt(frames);
    }

    @Override
    public void resume(ByteBuffer in) {
        numbering.resume(in);
        sent = in.getLong();
        position = in.getLong();
        sequence = in.getInt();
        frames = in.getInt();
    }

    @Override
    public void skip(int datagrams, int count) {
        numbering.skip(datagrams);
        sent += (long) datagrams * count;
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
        int room = SocketProfile.MAX_DATAGRAM - controlWord - CesopsnPacket.CONTROL_WORD;
        return Math.min(Interleaver.MAX_FRAMES, room / ports.length);
    }

    @Override
    public boolean isSynchronous() {
        return true;
    }
}
