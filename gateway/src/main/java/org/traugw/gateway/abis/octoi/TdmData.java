package org.traugw.gateway.abis.octoi;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SortedMap;
import org.traugw.gateway.abis.tunnel.Encapsulation;
import org.traugw.gateway.abis.tunnel.Interleaver;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.wire.OctoiTdmPacket;

/** OCTOI's TDM data. We always send every timeslot that we carry, so that a lost packet leaves no wrong octet behind. */
public final class TdmData implements Encapsulation {
    /** Keeps a packet within the MTU of IPv6 over Ethernet. */
    private static final int MAX_PAYLOAD = 1440;

    private final OctoiTdmPacket packet = new OctoiTdmPacket();
    private final Interleaver interleaver = new Interleaver();
    /** By timeslot. */
    private final byte[] lastOctets = new byte[Integer.SIZE];

    private int[] timeslots = {};
    private TimeslotPort[] ports = {};
    private int carried;
    private long position;
    private int sent;

    public TdmData(SortedMap<Integer, TimeslotPort> ports) {
        setPorts(ports);
        reset();
    }

    @Override
    public void setPorts(SortedMap<Integer, TimeslotPort> next) {
        timeslots = next.keySet().stream().mapToInt(Integer::intValue).toArray();
        ports = next.values().toArray(new TimeslotPort[0]);
        carried = Arrays.stream(timeslots).map(timeslot -> 1 << timeslot).sum();
    }

    @Override
    public void reset() {
        Arrays.fill(lastOctets, (byte) 0xff);
        sent = 0;
    }

    @Override
    public int locate(byte[] data, int length) {
        if (!packet.wrap(data, length) || packet.frames() > Interleaver.MAX_FRAMES) {
            return MALFORMED;
        }
        position += (short) (packet.frameNumber() - position);
        return packet.frames();
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public void unpack(byte[] data, int length, int frames) {
        packet.wrap(data, length);
        for (int i = 0; i < ports.length; i++) {
            if (packet.has(timeslots[i])) {
                lastOctets[timeslots[i]] = packet.octet(timeslots[i], frames - 1);
                interleaver.receive(data, packet.offset(timeslots[i]), packet.stride(), frames, ports[i]);
            } else {
                interleaver.repeat(lastOctets[timeslots[i]], frames, ports[i]);
            }
        }
    }

    @Override
    public void lose(int frames) {
        for (TimeslotPort port : ports) {
            port.lose(frames);
        }
    }

    @Override
    public int pack(int frames, byte[] out) {
        OctoiTdmPacket.writeHeader(out, sent, carried);
        sent += frames;
        for (int i = 0; i < ports.length; i++) {
            interleaver.transmit(ports[i], out, OctoiTdmPacket.HEADER + i, ports.length, frames);
        }
        return OctoiTdmPacket.HEADER + frames * ports.length;
    }

    @Override
    public void save(ByteBuffer out) {
        out.putLong(position).putInt(sent).put(lastOctets);
    }

    @Override
    public void resume(ByteBuffer in) {
        position = in.getLong();
        sent = in.getInt();
        in.get(lastOctets);
    }

    @Override
    public int skip(int frames, int size) {
        int skipped = frames - frames % size;
        sent += skipped;
        return skipped;
    }

    @Override
    public int usualFrames() {
        return OctoiTdmPacket.USUAL_FRAMES;
    }

    @Override
    public int timeslots() {
        return ports.length;
    }

    @Override
    public int maxFrames() {
        return MAX_PAYLOAD / ports.length;
    }

    @Override
    public boolean isSynchronous() {
        return true;
    }
}
