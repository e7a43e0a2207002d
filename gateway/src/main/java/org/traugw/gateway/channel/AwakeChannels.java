package org.traugw.gateway.channel;

import java.util.Arrays;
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
    private final UplinkOctets uplink;

    // For each channel: the uplink's octets that it has yet to see, and how many of them it waits for.
    private final int[] unseen;
    private final int[] awaited;

    /** For each channel, the time of the downlink up to which it has nothing to send. */
    private final long[] sent;

    /** Bit n is set while channel n is awake. */
    private int awake;

    // Masks of bits in an octet: those that have changed in this period of 20 ms, those that did in the one before, and
    // those of the channels that sleep until their bits change.
    private int moved = 0xff;
    private int movedBefore;
    private int sleeping;

    private int untilReview;

    /** Takes the channels with those of 16 kbit/s first, which then win a tie. */
    AwakeChannels(List<TrafficChannel> channels, UplinkOctets uplink, DownlinkOctets downlink) {
        this.uplink = uplink;
        unseen = new int[channels.size()];
        awaited = new int[channels.size()];
        sent = new long[channels.size()];
        all = channels.toArray(new TrafficChannel[0]);
        masks = channels.stream()
                .mapToInt(channel -> channel.endpoint().subSlot().mask())
                .toArray();
        channels.forEach(channel -> channel.join(downlink, () -> wake(channels.indexOf(channel))));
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
        sent[index] = 0;
        review();
    }

    /** Decides anew which are awake. It does not touch one that stays asleep, which would bring it into the cache. */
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
        for (int left = awake & ~next; left != 0; left &= left - 1) {
            unseen[Integer.numberOfTrailingZeros(left)] = 0;
        }
        awake = next;
    }

    private boolean isAwake(int index) {
        return (awake & (1 << index)) != 0;
    }

    /** Hears that so many octets have been added to the uplink. */
    void receive(int octets) {
        for (int left = awake; left != 0; left &= left - 1) {
            int i = Integer.numberOfTrailingZeros(left);
            unseen[i] += octets;
            if (unseen[i] >= awaited[i]) {
                show(i);
            }
        }
    }

    /** Shows every channel the octets that it has yet to see. */
    void catchUp() {
        for (int left = awake; left != 0; left &= left - 1) {
            show(Integer.numberOfTrailingZeros(left));
        }
    }

    private void show(int index) {
        int octets = unseen[index];
        unseen[index] = 0;
        awaited[index] = all[index].receive(uplink, octets);
    }

    /** Hears, once it has {@linkplain #catchUp caught up}, that so many octets never came. */
    void lose(int octets) {
        for (int left = awake; left != 0; left &= left - 1) {
            int i = Integer.numberOfTrailingZeros(left);
            awaited[i] = 0;
            all[i].lose(uplink, octets);
        }
    }

    void elapse(int octets) {
        Arrays.fill(sent, 0);
        for (TrafficChannel channel : all) {
            channel.elapse(octets);
        }
    }

    /** Has the channels write the frames that start before a time of the downlink. */
    void transmit(long until) {
        for (int left = awake; left != 0; left &= left - 1) {
            int i = Integer.numberOfTrailingZeros(left);
            if (sent[i] < until) {
                sent[i] = all[i].transmit(until);
            }
        }
    }
}
