package org.traugw.codec.procedure;

import java.util.StringJoiner;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;

/**
 * The active codec set of AMR or AMR-WB.
 *
 * @param mask bit m stands for mode m
 */
public record ModeSet(int mask) {
    public static final ModeSet ALL = new ModeSet(0xff);

    /** The modes of AMR-WB that are carried, which are Config-WB-Code 0 of TS 26.102 9.3. */
    public static final ModeSet WIDEBAND = new ModeSet((2 << AmrWb.HIGHEST_CARRIED) - 1);

    public ModeSet {
        if (mask <= 0 || mask > 0xff) {
            throw new IllegalArgumentException("a mode set needs at least one of the modes 0 to 7, and no others");
        }
    }

    public static ModeSet of(int... modes) {
        int mask = 0;
        for (int mode : modes) {
            mask |= Amr.isMode(mode) ? 1 << mode : -1;
        }
        return new ModeSet(mask);
    }

    public boolean contains(int mode) {
        return Amr.isMode(mode) && (mask & (1 << mode)) != 0;
    }

    public int lowest() {
        return Integer.numberOfTrailingZeros(mask);
    }

    /** Returns the highest mode that does not exceed a limit, or else the lowest of the set. */
    public int atMost(int limit) {
        return atMost(mask, limit);
    }

    static int atMost(int mask, int limit) {
        int allowed = mask & ((2 << limit) - 1);
        return allowed == 0 ? Integer.numberOfTrailingZeros(mask) : 31 - Integer.numberOfLeadingZeros(allowed);
    }

    /**
     * Returns the initial codec mode by the rule of TS 26.102 10.1.3, or {@link Amr#UNKNOWN} for a set of more than the
     * four modes that a GSM channel can have.
     */
    public int initialMode() {
        return switch (Integer.bitCount(mask)) {
            case 1, 2, 3 -> lowest();
            case 4 -> Integer.numberOfTrailingZeros(mask & (mask - 1));
            default -> Amr.UNKNOWN;
        };
    }

    /** Returns the modes as SDP lists them, such as {@code 0,2,4,7}. */
    @Override
    public String toString() {
        StringJoiner modes = new StringJoiner(",");
        for (int mode = 0; mode < Amr.MODES; mode++) {
            if (contains(mode)) {
                modes.add(Integer.toString(mode));
            }
        }
        return modes.toString();
    }
}
