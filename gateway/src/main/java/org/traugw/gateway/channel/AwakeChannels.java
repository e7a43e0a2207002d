package org.traugw.gateway.channel;

import java.util.List;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.abis.tunnel.E1;

/**
 * Says which of a timeslot's channels need to see it. The others cost nothing: an idle channel sleeps while its bits stand
 * still, and any channel while one of the other rate has its bits. That is also how a sub-slot finds its rate.
 */
final class AwakeChannels {
    private final TrafficChannel[] all;
    private final int[] masks;

    /** A bit for each channel. */
    private int awake;

    // Masks of bits in an octet.
    private int moved = 0xff;
    private int movedBefore;
    private int sleeping;

    private int untilReview;

    /** Takes the channels with those of 16 kbit/s first, which then win a tie. */
    AwakeChannels(List<TrafficChannel> channels) {
        all = channels.toArray(new TrafficChannel[0]);
        masks = channels.stream()
                .mapToInt(channel -> channel.endpoint().subSlot().mask())
                .toArray();
        channels.forEach(channel -> channel.onWake(() -> wake(channels.indexOf(channel))));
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

    private void wake(int index) {
        awake |= 1 << index;
        review();
    }

    /** It does not touch a channel that stays asleep, which would only bring it into the cache. */
    private void review() {
        int taken = 0;
        int active = 0;
        for (int i = 0; i < all.length; i++) {
            if (isAwake(i) && (taken & masks[i]) == 0 && all[i].state() == Supervision.State.ACTIVE) {
                taken |= masks[i];
                active |= 1 << i;
            }
        }
        int next = active;
        sleeping = 0;
        for (int i = 0; i < all.length; i++) {
            if ((taken & masks[i]) != 0) {
                if (isAwake(i) && (active & (1 << i)) == 0) {
                    all[i].giveWay();
                }
            } else if (((moved | movedBefore) & masks[i]) != 0 || (isAwake(i) && !all[i].maySleep())) {
                next |= 1 << i;
            } else {
                sleeping |= masks[i];
            }
        }
        awake = next;
    }

    private boolean isAwake(int index) {
        return (awake & (1 << index)) != 0;
    }

    boolean isEmpty() {
        return awake == 0;
    }

    void receive(TimeslotChunk uplink) {
        for (int left = awake; left != 0; left &= left - 1) {
            all[Integer.numberOfTrailingZeros(left)].receive(uplink);
        }
    }

    void elapse(int octets) {
        for (TrafficChannel channel : all) {
            channel.elapse(octets);
        }
    }

    void transmit(TimeslotChunk downlink) {
        for (int left = awake; left != 0; left &= left - 1) {
            all[Integer.numberOfTrailingZeros(left)].transmit(downlink);
        }
    }
}
