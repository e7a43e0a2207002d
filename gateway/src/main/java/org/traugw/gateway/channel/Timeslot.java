package org.traugw.gateway.channel;

import java.util.List;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.abis.tunnel.TimeslotPort;

/**
 * A 64 kbit/s timeslot that the gateway ends, whose sub-slots (ITU-T I.460) are traffic channels. It buffers both directions, so
 * that a channel is brought into the cache once for a frame and not for each of the 20 packets that may carry it. That adds no delay.
 */
public final class Timeslot implements TimeslotPort {
    private final UplinkOctets uplink = new UplinkOctets();
    private final DownlinkOctets downlink = new DownlinkOctets();
    private final AwakeChannels awake;

    public Timeslot(List<TrafficChannel> channels) {
        awake = new AwakeChannels(channels, uplink, downlink);
    }

    /** Returns how many octets have come, which is the clock of its calls' RTP timestamps. */
    public long time() {
        return uplink.time();
    }

    /** Goes on with the {@link #time} of the process before. */
    public void resume(long saved) {
        uplink.pass(saved - uplink.time());
    }

    /** Hears of octets that went by, each way, while the line had no process. */
    public void elapse(int uplinkOctets, int downlinkOctets) {
        uplink.pass(uplinkOctets);
        awake.elapse(downlinkOctets);
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        for (int at = offset; at < offset + count; at += SubSlot.MAX_OCTETS) {
            int step = Math.min(offset + count - at, SubSlot.MAX_OCTETS);
            awake.note(step, uplink.add(octets, at, step));
            awake.receive(step);
        }
    }

    @Override
    public void lose(int count) {
        awake.catchUp();
        for (int left = count; left > 0; left -= SubSlot.MAX_OCTETS) {
            int step = Math.min(left, SubSlot.MAX_OCTETS);
            uplink.pass(step);
            awake.note(step, 0);
            awake.lose(step);
        }
    }

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        for (int at = offset; at < offset + count; at += SubSlot.MAX_OCTETS) {
            int step = Math.min(offset + count - at, SubSlot.MAX_OCTETS);
            awake.transmit(downlink.time() + step);
            downlink.take(octets, at, step);
        }
    }
}
