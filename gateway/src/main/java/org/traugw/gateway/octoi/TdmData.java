package org.traugw.gateway.octoi;

import java.util.Arrays;
import java.util.SortedMap;
import org.traugw.gateway.net.Octets;
import org.traugw.gateway.tunnel.Encapsulation;
import org.traugw.gateway.tunnel.Interleaver;
import org.traugw.gateway.tunnel.TimeslotPort;

/**
 * OCTOI's TDM data. A timeslot that is not in the mask repeats its last octet; with no timeslot at all, the payload is
 * the number of frames. We always send every timeslot that we carry, so that a lost packet leaves no wrong octet behind.
 *
 * <pre>
 * | 01 | 02 | frame number:16 | timeslot mask:32 | frames, with one octet for each bit of the mask |
 * </pre>
 */
public final class TdmData implements Encapsulation {
    private static final int HEADER = 8;
    private static final int USUAL_FRAMES = 32;

    /** Keeps a packet within the MTU of IPv6 over Ethernet. */
    private static final int MAX_PAYLOAD = 1440;

    private final int[] timeslots;
    private final TimeslotPort[] ports;
    private final int carried;
    private final byte[] lastOctets;
    private final Interleaver interleaver;

    private long position;
    private int sent;

    public TdmData(SortedMap<Integer, TimeslotPort> ports) {
        timeslots = ports.keySet().stream().mapToInt(Integer::intValue).toArray();
        this.ports = ports.values().toArray(new TimeslotPort[0]);
        interleaver = new Interleaver(this.ports);
        carried = Arrays.stream(timeslots).map(timeslot -> 1 << timeslot).sum();
        lastOctets = new byte[timeslots.length];
        reset();
    }

    @Override
    public void reset() {
        Arrays.fill(lastOctets, (byte) 0xff);
        sent = 0;
    }

    @Override
    public int locate(byte[] data, int length) {
        int present = Integer.bitCount(Octets.get32(data, 4));
        int frames = present > 0 ? (length - HEADER) / present : length > HEADER ? data[HEADER] & 0xff : USUAL_FRAMES;
        if (frames == 0 || frames > Interleaver.MAX_FRAMES) {
            return MALFORMED;
        }
        position += (short) (Octets.get16(data, 2) - position);
        return frames;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public void unpack(byte[] data, int length, int frames) {
        int mask = Octets.get32(data, 4);
        int stride = Integer.bitCount(mask);
        interleaver.prepare();
        for (int i = 0; i < ports.length; i++) {
            int bit = 1 << timeslots[i];
            if ((mask & bit) == 0) {
                interleaver.repeat(lastOctets[i], frames, ports[i]);
            } else {
                int first = HEADER + Integer.bitCount(mask & (bit - 1));
                lastOctets[i] = data[first + (frames - 1) * stride];
                interleaver.receive(data, first, stride, frames, ports[i]);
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
        out[0] = Message.VERSION;
        out[1] = Message.TDM_DATA;
        Octets.put16(out, 2, sent);
        Octets.put32(out, 4, carried);
        sent += frames;
        interleaver.prepare();
        for (int i = 0; i < ports.length; i++) {
            interleaver.transmit(ports[i], out, HEADER + i, ports.length, frames);
        }
        return HEADER + frames * ports.length;
    }

    @Override
    public int usualFrames() {
        return USUAL_FRAMES;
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
