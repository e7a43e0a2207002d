package org.traugw.gateway.channel;

import java.util.List;
import org.traugw.gateway.tunnel.TimeslotPort;

/** A 64 kbit/s timeslot that the gateway ends: shows its octets to the traffic channel of each sub-slot. */
public final class Timeslot implements TimeslotPort {
    private final TrafficChannel[] channels;
    private final Stretch stretch = new Stretch();

    public Timeslot(List<TrafficChannel> channels) {
        this.channels = channels.toArray(new TrafficChannel[0]);
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        point(octets, offset, count, false);
        for (TrafficChannel channel : channels) {
            channel.receive(stretch);
        }
    }

    @Override
    public void lose(int count) {
        point(stretch.octets, 0, count, true);
        for (TrafficChannel channel : channels) {
            channel.receive(stretch);
        }
    }

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        point(octets, offset, count, false);
        for (TrafficChannel channel : channels) {
            channel.transmit(stretch);
        }
    }

    private void point(byte[] octets, int offset, int count, boolean lost) {
        stretch.octets = octets;
        stretch.offset = offset;
        stretch.count = count;
        stretch.lost = lost;
    }
}
