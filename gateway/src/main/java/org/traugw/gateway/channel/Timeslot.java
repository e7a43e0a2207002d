package org.traugw.gateway.channel;

import java.util.List;
import java.util.stream.Stream;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.cache.Footprint;
import org.traugw.gateway.tunnel.TimeslotPort;

/** A 64 kbit/s timeslot that the gateway ends: sorts its octets by sub-slot (ITU-T I.460) for the traffic channels. */
public final class Timeslot implements TimeslotPort {
    private final Roster roster;
    private final Stretch stretch;
    private final Footprint footprint = new Footprint();
    private long time;
    private byte last;

    public Timeslot(List<TrafficChannel> channels, Messages messages) {
        stretch = messages.stretch;
        roster = new Roster(
                channels,
                parts -> footprint.trace(
                        Stream.concat(Stream.of(this), parts.stream()).toList()));
    }

    @Override
    public Footprint footprint() {
        return footprint;
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        for (int at = offset; at < offset + count; at += SubSlot.MAX_OCTETS) {
            int step = Math.min(offset + count - at, SubSlot.MAX_OCTETS);
            stretch.subSlots.split(octets, at, step);
            roster.note(step, stretch.subSlots.differences(last));
            last = octets[at + step - 1];
            deliver(false);
        }
    }

    @Override
    public void lose(int count) {
        for (int left = count; left > 0; left -= SubSlot.MAX_OCTETS) {
            stretch.subSlots.clear(Math.min(left, SubSlot.MAX_OCTETS));
            roster.note(stretch.subSlots.count(), 0);
            deliver(true);
        }
    }

    private void deliver(boolean lost) {
        stretch.lost = lost;
        stretch.time = time;
        roster.receive(stretch);
        time += stretch.subSlots.count();
    }

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        for (int at = offset; at < offset + count && !roster.isEmpty(); at += SubSlot.MAX_OCTETS) {
            stretch.subSlots.clear(Math.min(offset + count - at, SubSlot.MAX_OCTETS));
            roster.transmit(stretch);
            stretch.subSlots.merge(octets, at);
        }
    }
}
