package org.traugw.gateway.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.tunnel.E1;

/**
 * Says which of a timeslot's channels need to see it. The others cost nothing: an idle channel sleeps while its bits stand
 * still, and any channel while one of the other rate has its bits. That is also how a sub-slot finds its rate.
 */
final class Roster {
    private final TrafficChannel[] all;
    private final int[] masks;
    private final Consumer<List<Object>> onChange;

    /** A bit for each channel. */
    private int awake;

    /** Those that were active at the last change. */
    private int traced = -1;

    // Masks of bits in an octet.
    private int moved = 0xff;
    private int movedBefore;
    private int sleeping;

    private int untilReview;

    /**
     * Takes the channels with those of 16 kbit/s first, which then win a tie.
     *
     * @param onChange hears which objects the active channels need for every stretch
     */
    Roster(List<TrafficChannel> channels, Consumer<List<Object>> onChange) {
        this.onChange = onChange;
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
        if (active != traced) {
            trace(active);
        }
    }

    private void trace(int channels) {
        traced = channels;
        List<Object> parts = new ArrayList<>();
        for (int left = channels; left != 0; left &= left - 1) {
            parts.addAll(all[Integer.numberOfTrailingZeros(left)].edge());
        }
        onChange.accept(parts);
    }

    private boolean isAwake(int index) {
        return (awake & (1 << index)) != 0;
    }

    boolean isEmpty() {
        return awake == 0;
    }

    void receive(Stretch uplink) {
        for (int left = awake; left != 0; left &= left - 1) {
            all[Integer.numberOfTrailingZeros(left)].receive(uplink);
        }
    }

    void transmit(Stretch downlink) {
        for (int left = awake; left != 0; left &= left - 1) {
            all[Integer.numberOfTrailingZeros(left)].transmit(downlink);
        }
    }
}
