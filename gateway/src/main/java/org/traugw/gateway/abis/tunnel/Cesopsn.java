package org.traugw.gateway.abis.tunnel;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** CESoPSN's basic NxDS0 service over UDP (RFC 5086): whole frames of the listed timeslots. */
public final class Cesopsn extends Pseudowire {
    private final Interleaver interleaver = new Interleaver();
    private TimeslotPort[] ports;

    // Of the packet last located
    private int sequence;
    private int frames;
    private long position;

    /** Takes the ports in the order of their timeslots. */
    public Cesopsn(List<TimeslotPort> ports, boolean rtp, @Nullable Integer payloadType, Tally tally) {
        super(rtp, payloadType, tally);
        this.ports = ports.toArray(new TimeslotPort[0]);
        frames = usualFrames();
    }

    @Override
    public void setPorts(SortedMap<Integer, TimeslotPort> next) {
        ports = next.values().toArray(new TimeslotPort[0]);
    }

    @Override
    public int locate(byte[] data, int length) {
        if (!wrap(data, length) || !packet.isTdmData()) {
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
        wrap(data, length);
        if (!packet.hasCircuitFault() && packet.length() != count * ports.length) {
            // It has waited behind a gap since before the timeslots were changed.
            lose(count);
            return;
        }
        noteArrival(data);
        if (packet.hasRemoteDefect() && !packet.hasRemoteLoss()) {
            tally.count(Event.TUNNEL_REMOTE_DEFECT);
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
        noteLoss(count, frames);
        for (TimeslotPort port : ports) {
            port.lose(count);
        }
    }

    @Override
    public int pack(int count, byte[] out) {
        int length = writeHeaders(out, count * ports.length, count);
        for (int i = 0; i < ports.length; i++) {
            interleaver.transmit(ports[i], out, payloadOffset() + i, ports.length, count);
        }
        return length;
    }

    @Override
    public void save(ByteBuffer out) {
        super.save(out);
        out.putLong(position).putInt(sequence).putInt(frames);
    }

    @Override
    public void resume(ByteBuffer in) {
        super.resume(in);
        position = in.getLong();
        sequence = in.getInt();
        frames = in.getInt();
    }

    @Override
    public int skip(int count, int size) {
        int skipped = count - count % size;
        skipNumbers(count / size, skipped);
        return skipped;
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
        return Math.min(Interleaver.MAX_FRAMES, maxPayload() / ports.length);
    }
}
