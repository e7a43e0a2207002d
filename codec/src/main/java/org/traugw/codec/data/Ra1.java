package org.traugw.codec.data;

import org.jspecify.annotations.Nullable;

/**
 * The RA1 function (TS 48.020 clause 5): user bits in the content of a {@link V110Frame}. The layouts are named for their
 * user rates at 8 kbit/s; a higher intermediate rate only sends the frames faster.
 */
public enum Ra1 {
    /** Figure 11. The caller clears E7 in every fourth frame. */
    BIT_600(0b100, 8, 0),
    /** Figure 10. */
    BIT_1200(0b010, 4, 0),
    /** Figure 9. */
    BIT_2400(0b110, 2, 0),
    /** Figure 8, also for 14.4 and 28.8 kbit/s. */
    BIT_3600(0b101, 1, 0b000000_000011_001100_110000_000000_000011_001100_110000L),
    /** Figure 7, also for 9.6, 19.2 and 38.4 kbit/s. Its E1 to E3 are V.110's, which the figure does not give. */
    BIT_4800(0b011, 1, 0);

    /** The bits of {@link #status} that are SA, SB and X with any number of substreams (16.1.4). 0 is on. */
    public static final int SA = 0b0000_1010;

    public static final int SB = 0b0000_0001;
    public static final int X = 0b0100_0100;

    private static final int PLACES = 48;
    private static final int ROWS = 8;
    private static final Ra1[] ALL = values();

    private final int code;
    private final int copies;
    private final long fill;

    Ra1(int code, int copies, long fill) {
        this.code = code;
        this.copies = copies;
        this.fill = fill;
    }

    /** Returns the layout that a frame's E1 to E3 name, or null. */
    public static @Nullable Ra1 of(long content) {
        for (Ra1 layout : ALL) {
            if (layout.code == V110Frame.eBits(content) >> 4) {
                return layout;
            }
        }
        return null;
    }

    /** Returns S1, X, S3, S4, S6, X, S8 and S9. */
    public static int status(long content) {
        int status = 0;
        for (int row = 0; row < ROWS; row++) {
            status = (status << 1) | ((int) (content >>> shift(row)) & 1);
        }
        return status;
    }

    /** Returns how many user bits a frame has. */
    public int dataBits() {
        return (PLACES - Long.bitCount(fill)) / copies;
    }

    /** Returns the user rate in bit/s at an intermediate rate in kbit/s. */
    public int userRate(int intermediateKbits) {
        return dataBits() * intermediateKbits * 1000 / V110Frame.BITS;
    }

    /** Returns the user bits, D1 on top. Repeated bits go by their majority, and a tie by the first. */
    public long read(long content) {
        long places = 0;
        for (int row = 0; row < ROWS; row++) {
            places = (places << 6) | ((content >>> (shift(row) + 1)) & 0x3f);
        }
        long data = 0;
        for (int at = PLACES - copies; at >= 0; at -= copies) {
            if (((fill >>> at) & 1) == 0) {
                long group = (places >>> at) & ((1 << copies) - 1);
                int lead = 2 * Long.bitCount(group) - copies;
                data = (data << 1) | (lead == 0 ? group >>> (copies - 1) : lead > 0 ? 1 : 0);
            }
        }
        return data;
    }

    /**
     * Returns the content of a frame.
     *
     * @param data {@link #dataBits} bits
     * @param status as {@link #status} gives it
     * @param clocking E4 to E7
     */
    public long write(long data, int status, int clocking) {
        long places = fill;
        int left = dataBits();
        for (int at = PLACES - copies; at >= 0; at -= copies) {
            if (((fill >>> at) & 1) == 0) {
                places |= (((data >>> --left) & 1) * ((1 << copies) - 1)) << at;
            }
        }
        long content = Long.MIN_VALUE | ((long) code << 32) | ((clocking & 15L) << 28);
        for (int row = 0; row < ROWS; row++) {
            int later = ROWS - 1 - row;
            content |= ((((places >>> (6 * later)) & 0x3f) << 1) | ((status >> later) & 1)) << shift(row);
        }
        return content;
    }

    /** Returns where a row of six places and a status bit ends. The E bits lie after the fourth. */
    private static int shift(int row) {
        return 7 * (row < 4 ? 8 - row : 7 - row);
    }
}
