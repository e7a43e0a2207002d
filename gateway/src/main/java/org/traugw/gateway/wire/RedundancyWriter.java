package org.traugw.gateway.wire;

import static org.traugw.gateway.wire.RedundantPayload.BLOCK_HEADER;
import static org.traugw.gateway.wire.RedundantPayload.FOLLOWS;
import static org.traugw.gateway.wire.RedundantPayload.LENGTH_BITS;

/** Makes {@linkplain RedundantPayload payloads with redundancy} of a 64 kbit/s stream's blocks of 20 ms (TS 48.103 5.6.2). */
public final class RedundancyWriter {
    public static final int MAX_LEVEL = 3;

    private static final int BLOCK = RtpPacket.FRAME;

    public static final int MAX_OCTETS = MAX_LEVEL * (BLOCK_HEADER + BLOCK);

    private final int level;
    private final int blockType;

    /** The blocks of the last payload, oldest first. */
    private final byte[] blocks;

    private int count;

    /** The level is the number of payloads that each block goes into. */
    public RedundancyWriter(int level, int blockType) {
        this.level = level;
        this.blockType = blockType;
        blocks = new byte[level * BLOCK];
    }

    /** Replaces the stream's next block with its payload, and returns the length of that. */
    public int wrap(byte[] payload, int offset) {
        if (count == level) {
            dropOldest();
        }
        System.arraycopy(payload, offset, blocks, count++ * BLOCK, BLOCK);
        return write(payload, offset);
    }

    /**
     * Writes the next of the payloads that end a stream, each a block shorter than the last (5.6.2.3), and returns its length.
     * After the last it returns 0, and a new stream may begin.
     */
    public int unwind(byte[] payload, int offset) {
        if (count > 0) {
            dropOldest();
        }
        return count == 0 ? 0 : write(payload, offset);
    }

    /** Lets a new stream begin, without ending the last. */
    public void forget() {
        count = 0;
    }

    private void dropOldest() {
        System.arraycopy(blocks, BLOCK, blocks, 0, --count * BLOCK);
    }

    private int write(byte[] payload, int offset) {
        int at = offset;
        for (int age = (count - 1) * BLOCK; age > 0; age -= BLOCK, at += BLOCK_HEADER) {
            Octets.put32(payload, at, ((FOLLOWS | blockType) << 24) | (age << LENGTH_BITS) | BLOCK);
        }
        payload[at++] = (byte) blockType;
        System.arraycopy(blocks, 0, payload, at, count * BLOCK);
        return at - offset + count * BLOCK;
    }
}
