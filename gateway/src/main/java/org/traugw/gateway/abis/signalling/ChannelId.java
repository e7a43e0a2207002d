package org.traugw.gateway.abis.signalling;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A radio channel, by its TRX and its channel number (TS 48.058 9.3.1).
 *
 * <pre>
 * | 00001 TCH/F, 0001s TCH/H, 001ss or 01sss SDCCH; higher ones are no mobile's own | radio timeslot:3 |
 * </pre>
 */
public record ChannelId(int line, int tei, int number) {
    private static final int FULL_RATE = 0x08;
    private static final int FIRST_HALF = 0x10;
    private static final int SECOND_HALF = 0x18;
    private static final int SDCCH = 0x20;
    private static final int COMMON = 0x80;

    /** Tells whether it is a channel that one mobile has to itself. */
    boolean isDedicated() {
        return number >= FULL_RATE && number < COMMON;
    }

    public boolean isTraffic() {
        return number >= FULL_RATE && number < SDCCH;
    }

    public boolean isHalfRate() {
        return number >= FIRST_HALF && number < SDCCH;
    }

    /** Returns which half of its timeslot a TCH/H is. */
    public int half() {
        return number < SECOND_HALF ? 0 : 1;
    }

    /** Returns the TCH/H that shares a timeslot with this one. */
    public ChannelId otherHalf() {
        return withNumber(number ^ FIRST_HALF ^ SECOND_HALF);
    }

    public int timeslot() {
        return number & 7;
    }

    /** Returns itself, and the traffic channels of the other rate that cannot be active with it. */
    public List<ChannelId> overlapping() {
        if (!isTraffic()) {
            return List.of(this);
        }
        return isHalfRate()
                ? List.of(this, withNumber(FULL_RATE + timeslot()))
                : List.of(this, withNumber(FIRST_HALF + timeslot()), withNumber(SECOND_HALF + timeslot()));
    }

    /** Returns every dedicated channel that a TRX can have. */
    public static List<ChannelId> allOf(int line, int tei) {
        return IntStream.range(FULL_RATE, COMMON)
                .mapToObj(number -> new ChannelId(line, tei, number))
                .toList();
    }

    private ChannelId withNumber(int other) {
        return new ChannelId(line, tei, other);
    }
}
