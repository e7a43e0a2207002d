package org.traugw.codec.data;

import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/**
 * Groups V.110 frames in twos or fours. Transparent data is grouped as it comes. Non-transparent data is aligned so that
 * an RLP frame starts a TRAU frame (TS 48.020 15.1.1). Nothing signals which it is, but only the latter has E2 and E3
 * counting from frame to frame.
 */
final class V110Assembler implements Assembler {
    private static final int CAPACITY = 32;
    private static final int QUARTERS = 4;

    // Frames in a row that must count to tell non-transparent data, from the stream's start or later; or not count.
    private static final int COUNTING_AT_START = 8;
    private static final int COUNTING = 16;
    private static final int NOT_COUNTING = 8;

    /** After so many frames missing, the next one starts a new stream. */
    private static final int GAPS_FOR_END = 8;

    private final Codec codec;
    private final int group;
    private final long[] queue = new long[CAPACITY];
    private long written;
    private long read;

    private boolean nonTransparent;
    private int gaps = GAPS_FOR_END;
    private long streamLength;
    private int counting;
    private int notCounting;
    private int lastQuarter;

    V110Assembler(Codec codec, int group) {
        this.codec = codec;
        this.group = group;
    }

    @Override
    public void frame(long[] bits) {
        long content = V110Frame.read(bits);
        gaps = 0;
        add(content);
        if (content == V110Frame.IDLE) {
            streamLength = 0;
            counting = 0;
            return;
        }
        int quarter = V110Frame.quarter(content);
        boolean counts = counting > 0 && quarter == (lastQuarter + 1) % QUARTERS;
        counting = counts ? Math.min(counting + 1, COUNTING) : 1;
        notCounting = counts ? 0 : Math.min(notCounting + 1, NOT_COUNTING);
        lastQuarter = quarter;
        streamLength++;
        if (counting >= (counting == streamLength ? COUNTING_AT_START : COUNTING)) {
            nonTransparent = true;
        } else if (notCounting == NOT_COUNTING) {
            nonTransparent = false;
        }
    }

    /** A damaged frame keeps its place, as a synchronous user counts bits. A stream that ends is filled up (4.7.1.5). */
    @Override
    public void gap() {
        gaps = Math.min(gaps + 1, GAPS_FOR_END);
        counting = 0;
        if (gaps < GAPS_FOR_END || (written - read) % group != 0) {
            add(V110Frame.IDLE);
        } else {
            streamLength = 0;
        }
    }

    private void add(long content) {
        queue[(int) (written++ % CAPACITY)] = content;
        if (written - read > CAPACITY) {
            read += group;
        }
    }

    @Override
    public boolean isUndecided() {
        boolean mayCount = streamLength > 0 && counting == streamLength && written - streamLength < read + group;
        return !nonTransparent && mayCount && written - read >= group && !isAligned();
    }

    @Override
    public boolean take(TrafficFrame frame) {
        while (nonTransparent && written - read >= group && !isAligned()) {
            read++;
        }
        if (written - read < group || isUndecided()) {
            return false;
        }
        long all = V110Frame.IDLE;
        for (int i = 0; i < group; i++) {
            frame.bits()[i] = at(read++);
            all &= frame.bits()[i];
        }
        frame.start(codec, all == V110Frame.IDLE ? FrameClass.IDLE : FrameClass.DATA);
        return true;
    }

    private boolean isAligned() {
        int first = V110Frame.quarter(at(read));
        boolean aligned = first % group == 0;
        for (int i = 1; i < group; i++) {
            aligned &= V110Frame.quarter(at(read + i)) == first + i;
        }
        return aligned;
    }

    private long at(long index) {
        return queue[(int) (index % CAPACITY)];
    }
}
