package org.traugw.gateway.channel;

import java.util.List;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.abis.tunnel.TimeslotPort;

/** A 64 kbit/s timeslot that the gateway ends: sorts its octets by sub-slot (ITU-T I.460) for the traffic channels. */
public final class Timeslot implements TimeslotPort {
    private final AwakeChannels awake;
    private final TimeslotChunk chunk;

    private long time;
    private byte last;

    public Timeslot(List<TrafficChannel> channels, ChannelMessages messages) {
        chunk = messages.chunk;
        awake = new AwakeChannels(channels);
    }

    /** Returns how many octets have come, which is the clock of its calls' RTP timestamps. */
    public long time() {
        return time;
    }

    /** Goes on with the {@link #time} of the process before. */
    public void resume(long saved) {
        time = saved;
    }

    /** Hears of octets that went by, each way, while the line had no process. */
    public void elapse(int uplink, int downlink) {
        time += uplink;
        awake.elapse(downlink);
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        for (int at = offset; at < offset + count; at += SubSlot.MAX_OCTETS) {
            int step = Math.min(offset + count - at, SubSlot.MAX_OCTETS);
            chunk.subSlots.split(octets, at, step);
            awake.note(step, chunk.subSlots.differences(last));
            last = octets[at + step - 1];
            deliver(false);
        }
    }

    @Override
    public void lose(int count) {
        for (int left = count; left > 0; left -= SubSlot.MAX_OCTETS) {
            chunk.subSlots.clear(Math.min(left, SubSlot.MAX_OCTETS));
            awake.note(chunk.subSlots.count(), 0);
            deliver(true);
        }
    }

    private void deliver(boolean lost) {
        chunk.lost = lost;
        chunk.time = time;
        awake.receive(chunk);
        time += chunk.subSlots.count();
    }

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        for (int at = offset; at < offset + count && !awake.isEmpty(); at += SubSlot.MAX_OCTETS) {
            chunk.subSlots.clear(Math.min(offset + count - at, SubSlot.MAX_OCTETS));
            awake.transmit(chunk);
            chunk.subSlots.merge(octets, at);
        }
    }
}
