package org.traugw.gateway.channel;

import java.util.List;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.tunnel.E1;

/**
 * Says which of a timeslot's channels need to see it. The others cost nothing: an idle channel sleeps while its bits stand
 * still, and any channel while one of the other rate has its bits. That is also how a sub-slot finds its rate.
 */
final class Roster {
    private final TrafficChannel[] all;
    private final TrafficChannel[] awake;
    private int count;

    // Masks of bits in an octet.
    private int moved = 0xff;
    private int movedBefore;
    private int sleeping;

    private int untilReview;

    /** Takes the channels with those of 16 kbit/s first, which then win a tie. */
    Roster(List<TrafficChannel> channels) {
        all = channels.toArray(new TrafficChannel[0]);
        awake = new TrafficChannel[all.length];
        review();
    }

    /** Takes the next octets, by their number and the bits that change in them. */
    void note(int octets, int changed) {
        moved |= changed;
        untilReview -= octets;
        if (untilReview < 0) {
            review();
            movedBefore = moved;
            moved = changed;
            untilReview = E1.PERIOD;
        } else if ((changed & sleeping) != 0) {
            review();
        }
    }

    private void review() {
        int taken = 0;
        for (TrafficChannel channel : all) {
            if ((taken & channel.mask()) != 0) {
                channel.giveWay();
            } else if (channel.state() == Supervision.State.ACTIVE) {
                taken |= channel.mask();
            }
        }
        count = 0;
        sleeping = 0;
        for (TrafficChannel channel : all) {
            if ((taken & channel.mask()) != 0 && channel.state() != Supervision.State.ACTIVE) {
                channel.giveWay();
            } else if (((moved | movedBefore) & channel.mask()) != 0 || !channel.maySleep()) {
                awake[count++] = channel;
            } else {
                sleeping |= channel.mask();
            }
        }
    }

    int size() {
        return count;
    }

    TrafficChannel get(int index) {
        return awake[index];
    }
}
