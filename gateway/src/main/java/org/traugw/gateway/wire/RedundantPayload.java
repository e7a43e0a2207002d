package org.traugw.gateway.wire;

/**
 * A view of a payload with redundancy (RFC 2198 clause 3; TS 48.103 5.6.2.2), pointed at one after another. The last block is
 * the primary one. It has the packet's timestamp, and whatever octets the others leave.
 *
 * <pre>
 * | F:1 = 1, PT:7, timestamp offset:14, length:10 | ... | F:1 = 0, PT:7 | the blocks, in the same order |
 * </pre>
 */
public final class RedundantPayload {
    static final int BLOCK_HEADER = 4;
    static final int FOLLOWS = 0x80;
    static final int LENGTH_BITS = 10;

    /** TS 48.103 has at most three. */
    private static final int MAX_BLOCKS = 16;

    private final int[] types = new int[MAX_BLOCKS];
    private final int[] ages = new int[MAX_BLOCKS];

    /** Where each block starts, counted from the end of the headers, and then where the last one ends. */
    private final int[] bounds = new int[MAX_BLOCKS + 1];

    private int start;
    private int primary;

    /** Points at a payload, and tells whether its headers and blocks lie within it. It reads only the headers. */
    public boolean wrap(byte[] data, int offset, int length) {
        int end = offset + length;
        start = offset;
        for (primary = 0; start < end && (data[start] & FOLLOWS) != 0; primary++, start += BLOCK_HEADER) {
            if (start + BLOCK_HEADER > end || primary == MAX_BLOCKS - 1) {
                return false;
            }
            int header = Octets.get32(data, start);
            types[primary] = data[start] & 0x7f;
            ages[primary] = (header & 0xffffff) >> LENGTH_BITS;
            bounds[primary + 1] = bounds[primary] + (header & ((1 << LENGTH_BITS) - 1));
        }
        if (start >= end) {
            return false;
        }
        types[primary] = data[start++];
        ages[primary] = 0;
        bounds[primary + 1] = end - start;
        return length(primary) >= 0;
    }

    /** Returns the index of the primary block, which is also the number of redundant ones. */
    public int primary() {
        return primary;
    }

    public int payloadType(int block) {
        return types[block];
    }

    /** Returns by how much a block's timestamp is before the packet's. */
    public int age(int block) {
        return ages[block];
    }

    public int offset(int block) {
        return start + bounds[block];
    }

    public int length(int block) {
        return bounds[block + 1] - bounds[block];
    }

    /** Tells whether a block is an earlier piece of the primary's 64 kbit/s stream, which ends before that begins. */
    public boolean isEarlierData(int block) {
        return types[block] == types[primary] && length(block) > 0 && ages[block] >= length(block);
    }

    /** Tells whether it has redundant blocks that lead up to the primary without a gap. Hardly any other payload does by chance. */
    public boolean isDataStream() {
        for (int block = 0; block < primary; block++) {
            if (!isEarlierData(block) || ages[block] != bounds[primary] - bounds[block]) {
                return false;
            }
        }
        return primary > 0;
    }
}
