package org.traugw.codec.data;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/** Puts RLP frames together by their Frame Start Identifier (TS 48.020 15.1.1, 15.2.1). Stray parts are discarded. */
public final class RlpFinder {
    private final long[] bits = new long[RlpFrame.LONG_BITS / 64];

    // Quarters and halves never end at the same bit, so they cannot be mixed up.
    private int filled;
    private boolean dtx;

    /** Makes one for a single substream. */
    public RlpFinder() {}

    /** Takes the content of a V.110 frame, and returns the RLP frame that it completes, or null. */
    public @Nullable RlpFrame quarter(long content) {
        int at = V110Frame.quarter(content) * RlpFrame.QUARTER_BITS;
        // An idle frame would read as a fourth quarter.
        if (content == V110Frame.IDLE || !fits(at, (V110Frame.eBits(content) & 0x40) != 0)) {
            reset();
            return null;
        }
        Bits.set(bits, at, RlpFrame.QUARTER_BITS, V110Frame.rlpBits(content));
        return fill(at + RlpFrame.QUARTER_BITS, RlpFrame.SHORT_BITS);
    }

    /** Takes a 14.4 kbit/s data frame, and returns the RLP frame that it completes, or null. */
    public @Nullable RlpFrame half(TrafficFrame frame) {
        int mBits = DataBlock.mBits(frame);
        int at = (mBits & DataBlock.M1) == 0 ? 0 : DataBlock.DATA_BITS;
        if (!fits(at, (mBits & DataBlock.M2) != 0)) {
            reset();
            return null;
        }
        DataBlock.read(frame, bits, at);
        return fill(at + DataBlock.DATA_BITS, RlpFrame.LONG_BITS);
    }

    /** Gives up the frame under way, as a part was lost. */
    public void reset() {
        filled = 0;
    }

    private boolean fits(int at, boolean dtxBit) {
        dtx = dtxBit && (at == 0 || dtx);
        return at == 0 || at == filled;
    }

    private @Nullable RlpFrame fill(int end, int length) {
        filled = end % length;
        return end == length ? new RlpFrame(bits.clone(), length, dtx) : null;
    }
}
